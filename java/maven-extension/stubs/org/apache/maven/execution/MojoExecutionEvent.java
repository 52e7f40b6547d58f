package org.apache.maven.execution;

/** Declared here so that the extension compiles without Maven. The jar leaves it out. */
public class MojoExecutionEvent {}
