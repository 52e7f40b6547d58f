package racecheck.runner;

import java.util.Optional;

/** A class that may hold tests, one of its methods or null for all, and whether the user named it. */
record Selection(Class<?> type, String method, boolean isNamed) {
    /** Marks a class that shows no sign of tests, so that one that cannot load is no loss. */
    private static final String OPTIONAL = "?";
    private static final String NAMED = "!";

    /** The word is {@code Class} or {@code Class#method}, after at most one mark. */
    static Optional<Selection> load(String word) {
        boolean isOptional = word.startsWith(OPTIONAL);
        boolean isNamed = word.startsWith(NAMED);
        String[] parts = word.substring(isOptional || isNamed ? 1 : 0).split("#", 2);
        try {
            Class<?> type = Class.forName(parts[0], false, ClassLoader.getSystemClassLoader());
            // Resolves the types in its signatures, which JUnit would trip over later.
            type.getDeclaredMethods();
            type.getMethods();
            return Optional.of(new Selection(type, parts.length == 2 ? parts[1] : null, isNamed));
        } catch (ClassNotFoundException | LinkageError error) {
            if (isOptional) return Optional.empty();
            throw new Refusal("cannot load the test class " + parts[0] + ": " + error);
        }
    }
}
