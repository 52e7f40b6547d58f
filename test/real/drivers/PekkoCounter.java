import java.time.Duration;
import org.apache.pekko.actor.*;
import org.apache.pekko.pattern.Patterns;

/** A Pekko actor, on the Scala library, whose plain state only its mailbox orders. */
public class PekkoCounter {
    public static class Counter extends AbstractActor {
        int total;

        @Override
        public Receive createReceive() {
            return receiveBuilder().match(Integer.class, amount -> total += amount)
                    .matchEquals("total", question -> getSender().tell(total, getSelf())).build();
        }
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("pekko.loglevel", "ERROR");
        ActorSystem system = ActorSystem.create("shop");
        ActorRef counter = system.actorOf(Props.create(Counter.class));
        Workers.run(3, worker -> {
            for (int i = 0; i < 50; i++) counter.tell(i, ActorRef.noSender());
            return null;
        });
        System.out.println(Patterns.ask(counter, "total", Duration.ofMinutes(1)).toCompletableFuture().get());
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().get();
    }
}
