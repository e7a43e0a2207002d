package org.traugw.gateway.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Handles Unix signals, which a shutdown hook cannot tell apart or answer with an exit status. The JDK offers only
 * {@code sun.misc.Signal}, which it keeps for this purpose (JEP 260) but warns of at compile time; hence reflection.
 */
final class Signals {
    private Signals() {}

    /** Runs an action on each such signal. Returns a warning if the signal will not arrive. */
    static Optional<String> on(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object before = signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(run, 0, signal)));
            // HotSpot installs no handler for HUP, INT or TERM if the process has inherited them as ignored.
            return handler.getField("SIG_IGN").get(null).equals(before)
                    ? Optional.of("SIG" + name + " will not work, as it was ignored when the process started")
                    : Optional.empty();
        } catch (ReflectiveOperationException e) {
            return Optional.of("SIG" + name + " will not work, as this JVM does not pass it on");
        }
    }

    /** Runs an action on SIGTERM and on SIGINT. Returns a warning for each that will not arrive. */
    static List<String> onStop(Runnable action) {
        return Stream.of("TERM", "INT")
                .flatMap(name -> on(name, action).stream())
                .toList();
    }
}
