// Parts of the JDK that few programs use, each of which has natives of its own.
// expect: clean
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.server.UnicastRemoteObject;
import java.util.concurrent.CompletableFuture;
import javax.smartcardio.TerminalFactory;
import sun.misc.Signal;
import sun.misc.SignalHandler;

public class SeldomUsedServices {
    public interface Greeter extends Remote {
        String greet(String name) throws RemoteException;
    }

    public static void main(String[] args) throws Exception {
        CompletableFuture<String> raised = new CompletableFuture<>();
        SignalHandler handler = signal -> raised.complete(signal + " in " + Thread.currentThread().getName());
        Signal alarm = new Signal("ALRM");
        System.out.println(Signal.handle(alarm, handler));
        Signal.raise(alarm);
        System.out.println(raised.get() + " " + (Signal.handle(alarm, SignalHandler.SIG_IGN) == handler));

        System.out.println(TerminalFactory.getDefault() != null);

        System.setProperty("java.rmi.server.hostname", "127.0.0.1");
        Greeter greeter = name -> "hello, " + name;
        System.out.println(((Greeter) UnicastRemoteObject.exportObject(greeter, 0)).greet("remote"));
        UnicastRemoteObject.unexportObject(greeter, true);
    }
}
