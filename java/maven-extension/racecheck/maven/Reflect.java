package racecheck.maven;

import java.lang.reflect.Field;
import java.lang.reflect.Method;

/** Reaches Maven's and Surefire's objects by name, since neither is there to compile against. */
final class Reflect {
    private Reflect() {}

    /** Calls a method that takes no arguments, whatever its access. */
    @SuppressWarnings("unchecked")
    static <T> T call(Object target, String name) {
        try {
            Method method = methodOf(target.getClass(), name);
            method.setAccessible(true);
            return (T) method.invoke(target);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("racecheck cannot call " + name + " of " + target.getClass(), e);
        }
    }

    /** Returns null if this version of the class has no such field. */
    @SuppressWarnings("unchecked")
    static <T> T get(Object target, String name) {
        Field field = fieldOf(target.getClass(), name);
        try {
            return field == null ? null : (T) field.get(target);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Does nothing if this version of the class has no such field. */
    static void set(Object target, String name, Object value) {
        Field field = fieldOf(target.getClass(), name);
        try {
            if (field != null) field.set(target, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Method methodOf(Class<?> start, String name) throws NoSuchMethodException {
        for (Class<?> type = start; type != null; type = type.getSuperclass()) {
            try {
                return type.getDeclaredMethod(name);
            } catch (NoSuchMethodException e) {
                // A superclass may have it.
            }
        }
        return start.getMethod(name);
    }

    private static Field fieldOf(Class<?> start, String name) {
        for (Class<?> type = start; type != null; type = type.getSuperclass()) {
            try {
                Field field = type.getDeclaredField(name);
                field.setAccessible(true);
                return field;
            } catch (NoSuchFieldException e) {
                // A superclass may have it.
            }
        }
        return null;
    }
}
