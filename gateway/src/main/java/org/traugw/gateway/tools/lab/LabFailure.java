package org.traugw.gateway.tools.lab;

import java.io.IOException;

/** The lab could not do a step, or its result was wrong. */
final class LabFailure extends IOException {
    private static final long serialVersionUID = 1;

    LabFailure(String message) {
        super(message);
    }
}
