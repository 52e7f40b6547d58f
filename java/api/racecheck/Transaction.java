package racecheck;

/**
 * Tells racecheck where a program's transactions begin and end. These methods isolate nothing, and
 * do nothing on an ordinary JVM: call them from the code that implements the transactions.
 *
 * <p>Transactions do not race with each other. One that commits is ordered after every earlier one
 * that touched a variable that it touches, and races with unordered accesses outside transactions.
 */
public final class Transaction {
    private Transaction() {}

    /** Begins a transaction in this thread. One that begins inside another is part of it. */
    public static void begin() {}

    /** Ends the transaction. Its accesses are checked here, if it is the outermost. */
    public static void commit() {}

    /** Ends the transaction and any around it, and forgets their accesses. */
    public static void abort() {}
}
