package org.traugw.gateway.media.transcode;

import com.sun.jna.Native;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** The system's codec libraries. Each is loaded when it is first asked for. */
public enum CodecLibrary {
    AMR("libopencore-amrnb.so.0", "libopencore-amrnb0", Opencore.class),
    GSM("libgsm.so.1", "libgsm1", Libgsm.class);

    private final String file;
    private final String debianPackage;
    private final Class<?> binding;

    @SuppressWarnings("ImmutableEnumChecker") // loading is once for the whole process
    private volatile boolean loaded;

    CodecLibrary(String file, String debianPackage, Class<?> binding) {
        this.file = file;
        this.debianPackage = debianPackage;
        this.binding = binding;
    }

    /** Tells whether there is a library for a codec at all. */
    public static boolean exists(Codec codec) {
        return codec == Codec.FR || codec == Codec.EFR || codec == Codec.AMR;
    }

    /** Tells whether a codec's library has been loaded. It never waits, so a media loop may ask. */
    public static boolean isLoaded(Codec codec) {
        return exists(codec) && of(codec).loaded;
    }

    /** Loads those that are installed. */
    public static void loadAll() {
        for (CodecLibrary library : values()) {
            library.load();
        }
    }

    private static CodecLibrary of(Codec codec) {
        return codec == Codec.FR ? GSM : AMR;
    }

    /** Returns why a codec cannot be transcoded; with null, why not all that can be are. */
    public static Optional<String> obstacle(@Nullable Codec codec) {
        if (codec == null) {
            return AMR.load().or(GSM::load);
        }
        if (!exists(codec)) {
            String why = switch (codec) {
                case HR -> "it has no free library";
                case AMR_WB -> "sampling at 8 kHz would undo what it is for";
                default -> "it is not speech";
            };
            return Optional.of(codec + " cannot be transcoded: " + why);
        }
        return of(codec).load();
    }

    private synchronized Optional<String> load() {
        try {
            if (!loaded) {
                Native.register(binding, System.getProperty("traugw.library." + Names.label(this), file));
                loaded = true;
            }
            return Optional.empty();
        } catch (LinkageError e) {
            boolean jna = e instanceof NoClassDefFoundError
                    || String.valueOf(e.getMessage()).contains("jnidispatch");
            return Optional.of(
                    jna
                            ? "transcoding needs a writable, executable temporary folder, for JNA"
                            : "transcoding needs " + file + "; install the package " + debianPackage);
        }
    }

    /** Throws unless a codec's library is loaded. */
    static void require(Codec codec) {
        obstacle(codec).ifPresent(why -> {
            throw new InputException(why);
        });
    }
}
