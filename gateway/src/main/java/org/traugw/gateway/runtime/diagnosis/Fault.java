package org.traugw.gateway.runtime.diagnosis;

import org.jspecify.annotations.Nullable;

/** One way in which a call or a line can be broken, with the rule that finds it in some evidence. */
interface Fault<E> {
    /** Returns null unless the evidence shows this fault. */
    @Nullable
    Symptom find(E evidence);

    /** Tells whether its findings are logged. */
    default boolean isLogged() {
        return true;
    }
}
