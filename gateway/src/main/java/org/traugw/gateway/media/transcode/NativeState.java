package org.traugw.gateway.media.transcode;

import com.sun.jna.Pointer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A library's encoder or decoder state, which is made when first used, and again if used after closing. */
public final class NativeState implements AutoCloseable {
    private static final AtomicInteger LIVE = new AtomicInteger();

    private final Supplier<Pointer> create;
    private final Consumer<Pointer> destroy;
    private @Nullable Pointer pointer;

    NativeState(Supplier<Pointer> create, Consumer<Pointer> destroy) {
        this.create = create;
        this.destroy = destroy;
    }

    /** Returns how many the process holds. */
    public static int live() {
        return LIVE.get();
    }

    Pointer get() {
        if (pointer == null) {
            pointer = Objects.requireNonNull(create.get(), "the codec library is out of memory");
            LIVE.incrementAndGet();
        }
        return pointer;
    }

    @Override
    public void close() {
        if (pointer != null) {
            destroy.accept(pointer);
            pointer = null;
            LIVE.decrementAndGet();
        }
    }
}
