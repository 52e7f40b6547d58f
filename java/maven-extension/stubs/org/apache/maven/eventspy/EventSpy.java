package org.apache.maven.eventspy;

/** Declared here so that the extension compiles without Maven. The jar leaves it out. */
public interface EventSpy {
    interface Context {}

    void init(Context context) throws Exception;

    void onEvent(Object event) throws Exception;

    void close() throws Exception;
}
