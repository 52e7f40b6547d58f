package racecheck.runner;

/** The tests cannot be checked. The message is one line for the user. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
        super(message);
    }
}
