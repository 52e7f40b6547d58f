package racecheck.runner;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Calls into a test framework, which is not there when this is compiled. */
final class Reflect {
    private Reflect() {}

    /** Null if the class path lacks it. */
    static Class<?> find(String name) {
        try {
            return Class.forName(name, false, ClassLoader.getSystemClassLoader());
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    static Class<?> type(String name) {
        Class<?> type = find(name);
        if (type == null) throw new Refusal("the test framework is incomplete: the class path lacks " + name);
        return type;
    }

    /** Null if the element lacks it. */
    static Annotation annotation(AnnotatedElement element, String name) {
        for (Annotation each : element.getAnnotations()) {
            if (each.annotationType().getName().equals(name)) return each;
        }
        return null;
    }

    static Object callStatic(String className, String name, Object... args) {
        return invoke(type(className), null, name, args);
    }

    static Object call(Object receiver, String name, Object... args) {
        return invoke(receiver.getClass(), receiver, name, args);
    }

    static Object create(Class<?> type, Object... args) {
        for (var constructor : type.getConstructors()) {
            if (accepts(constructor, args)) return unchecked(() -> constructor.newInstance(args));
        }
        throw new IllegalStateException(type.getName() + " has no constructor that fits");
    }

    static Object arrayOf(String componentName, Object only) {
        Object array = Array.newInstance(type(componentName), 1);
        Array.set(array, 0, only);
        return array;
    }

    /**
     * The answers are keyed by name and number of parameters, as in {@code get/1}. Any other method
     * keeps its default, or does nothing if it is void.
     */
    static Object implement(Class<?> type, Map<String, Function<Object[], Object>> answers) {
        InvocationHandler handler = (proxy, method, args) -> {
            var answer = answers.get(method.getName() + "/" + method.getParameterCount());
            if (answer != null) return answer.apply(args);
            if (method.isDefault()) return InvocationHandler.invokeDefault(proxy, method, args);
            if (method.getReturnType() == void.class) return null;
            return switch (method.getName()) {
                case "equals" -> proxy == args[0];
                case "hashCode" -> System.identityHashCode(proxy);
                case "toString" -> "racecheck's " + type.getSimpleName();
                default -> throw new UnsupportedOperationException(method.toString());
            };
        };
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    /** An answer for a void method. */
    static Function<Object[], Object> action(Consumer<Object[]> action) {
        return args -> {
            action.accept(args);
            return null;
        };
    }

    private static Object invoke(Class<?> type, Object receiver, String name, Object[] args) {
        for (Method method : type.getMethods()) {
            if (!method.getName().equals(name) || !accepts(method, args)) continue;
            // The receiver's own class need not be public.
            method.setAccessible(true);
            return unchecked(() -> method.invoke(receiver, args));
        }
        throw new IllegalStateException(type.getName() + " has no method " + name + " that fits");
    }

    private static boolean accepts(Executable callee, Object[] args) {
        Class<?>[] types = callee.getParameterTypes();
        if (types.length != args.length) return false;
        for (int i = 0; i < args.length; i++) {
            Class<?> type = types[i].isPrimitive() ? MethodType.methodType(types[i]).wrap().returnType() : types[i];
            if (args[i] != null && !type.isInstance(args[i])) return false;
        }
        return true;
    }

    private interface Call {
        Object make() throws ReflectiveOperationException;
    }

    private static Object unchecked(Call call) {
        try {
            return call.make();
        } catch (InvocationTargetException wrapper) {
            if (wrapper.getCause() instanceof RuntimeException cause) throw cause;
            throw new IllegalStateException(wrapper.getCause());
        } catch (ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }
}
