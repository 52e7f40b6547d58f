package racecheck.runner;

import java.util.Optional;

/** A class that may hold tests, and one of its methods or null for all. */
record Selection(Class<?> type, String method) {
    /** Marks a class that shows no sign of tests, so that one that cannot load is no loss. */
    private static final String OPTIONAL = "?";

    /** The word is {@code Class}, {@code ?Class} or {@code Class#method}. */
    static Optional<Selection> load(String word) {
        boolean isOptional = word.startsWith(OPTIONAL);
        String[] parts = word.substring(isOptional ? OPTIONAL.length() : 0).split("#", 2);
        try {
            Class<?> type = Class.forName(parts[0], false, ClassLoader.getSystemClassLoader());
            // Resolves the types in its signatures, which JUnit would trip over later.
            type.getDeclaredMethods();
            type.getMethods();
            return Optional.of(new Selection(type, parts.length == 2 ? parts[1] : null));
        } catch (ClassNotFoundException | LinkageError error) {
            if (isOptional) return Optional.empty();
            throw new Refusal("cannot load the test class " + parts[0] + ": " + error);
        }
    }
}
