package org.traugw.gateway.tools.files;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;

/** A file of one record for every 20 ms. */
public interface PayloadReader {
    /** Returns the next record, an empty one for an absent payload, or null at the end. */
    byte @Nullable [] next() throws IOException;

    /** Returns an error that names the place of the record last read. */
    InputException error(String cause);
}
