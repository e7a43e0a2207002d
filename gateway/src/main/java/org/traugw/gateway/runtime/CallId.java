package org.traugw.gateway.runtime;

/**
 * A controller's own name for a call.
 *
 * @param any whether the controller has asked that it may use any other name for it too
 */
public record CallId(String text, boolean any) {
    public static final CallId NONE = new CallId("", false);
}
