// Libraries describe a lambda by the members of its class.
// expect: clean
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.function.Function;

public class LambdaMembers {
    static void describe(Object lambda) {
        Class<?> type = lambda.getClass();
        for (Member[] members : new Member[][] {type.getDeclaredMethods(), type.getDeclaredFields(), type.getDeclaredConstructors()}) {
            System.out.print(Arrays.stream(members)
                    .map(member -> Modifier.toString(member.getModifiers()) + " " + member.toString().replaceAll("\\S*\\$\\$Lambda[^.(]*", ""))
                    .sorted()
                    .toList());
        }
        System.out.println(type.getName().replaceAll("\\d+/", "N/").replaceAll("0x.*", "") + " " + type.isSynthetic() + " " + type.isHidden() + " " + type.getModifiers());
    }

    public static void main(String[] args) {
        long count = args.length;
        describe((Runnable) () -> {});
        describe((Callable<Long>) () -> count + args.length);
        describe((Callable<Integer>) "bound"::length);
        describe((Function<String, StringBuilder>) StringBuilder::new);
        describe((Runnable & java.io.Serializable) () -> System.out.println(count));
    }
}
