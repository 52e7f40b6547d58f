package org.junit.runner.notification;

import org.junit.runner.Description;

/** A stub: see {@link RunListener}. */
public abstract class Failure {
    public abstract Description getDescription();

    public abstract Throwable getException();
}
