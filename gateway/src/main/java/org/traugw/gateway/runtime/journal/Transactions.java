package org.traugw.gateway.runtime.journal;

import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a controller's command count once or not at all, wherever in it another process takes over. */
public interface Transactions {
    /** For a gateway that no other takes over from. */
    Transactions NONE = new Transactions() {
        @Override
        public String carryOut(InetSocketAddress agent, String command, Supplier<String> action) {
            return action.get();
        }

        @Override
        public @Nullable String earlierReply(InetSocketAddress agent, String command) {
            return null;
        }

        @Override
        public void forget() {}
    };

    /** Runs an action, and stores what it has changed together with the reply that it returns. */
    String carryOut(InetSocketAddress agent, String command, Supplier<String> action);

    /** Returns the reply that was lately stored for this very command, or null. */
    @Nullable
    String earlierReply(InetSocketAddress agent, String command);

    /** Forgets every reply, because the controller has started over. */
    void forget();
}
