package racecheck;

/**
 * Thrown under {@code racecheck run --on-race throw}, in place of an access that would race.
 * The access has not taken effect. An ordinary JVM never throws it.
 */
public final class DataRaceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DataRaceException(String message) {
        super(message);
    }
}
