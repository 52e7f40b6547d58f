package org.junit.runner;

/** A stub: see {@link org.junit.runner.notification.RunListener}. */
public abstract class Description {
    public abstract String getDisplayName();
}
