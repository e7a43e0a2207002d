package org.traugw.gateway.text;

/** A fault in what the user gave: arguments, configuration or a file. The message names the cause and the place. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
