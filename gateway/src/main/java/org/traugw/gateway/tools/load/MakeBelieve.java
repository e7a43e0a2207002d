package org.traugw.gateway.tools.load;

/** Marks the threads on which the process plays calls to itself, since their events belong in no log. */
public final class MakeBelieve {
    /** Netty's threads inherit it from the one that starts them. */
    private static final InheritableThreadLocal<Boolean> MARK = new InheritableThreadLocal<>();

    private MakeBelieve() {}

    public static boolean isThisThread() {
        return MARK.get() != null;
    }

    static void begin() {
        MARK.set(true);
    }

    static void end() {
        MARK.remove();
    }
}
