package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.E1;

/** Takes the uplink out of its timeslot, and passes on one message for every 20 ms, with a frame or without. */
final class SyncHandler extends ChannelInboundHandlerAdapter {
    private final SubSlot subSlot;
    private final FrameSync sync;
    private final Uplink uplink;

    private @Nullable ChannelHandlerContext context;

    /** The octets that it has been shown. It has slept through the others. */
    private long seen;

    SyncHandler(SubSlot subSlot, boolean wholeFrames, Uplink uplink) {
        this.subSlot = subSlot;
        sync = wholeFrames ? FrameSync.aligned(subSlot.rate()) : new FrameSync(subSlot.rate());
        this.uplink = uplink;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        context = ctx;
    }

    /** Passes on a frame without content, as if the BTS had just sent it, which allocates the channel for that codec. */
    void assume(Codec codec) {
        TrafficFrame frame = uplink.traffic;
        frame.start(codec, codec.isSpeech() ? FrameClass.NO_DATA : FrameClass.DATA);
        frame.control().clear();
        Arrays.fill(frame.bits(), -1);
        new FrameEncoder(subSlot.rate(), Direction.UPLINK).encode(frame, uplink.frame);
        uplink.event = FrameSync.Event.FRAME;
        uplink.shift = 0;
        Objects.requireNonNull(context).fireChannelRead(uplink);
    }

    /** Takes the last so many octets, and returns how many more must come before it has anything to do. */
    int receive(UplinkOctets octets, int count) {
        int width = subSlot.rate().width();
        for (int left = count, run; left > 0; left -= run) {
            run = octets.run(left);
            sync.push(octets.bits(subSlot, left, run), run * width);
        }
        poll(octets.time(), count);
        return sync.awaitedBits() / width;
    }

    /** Hears that the last so many octets, up to 32, never came. */
    void lose(UplinkOctets octets, int count) {
        sync.skip(count * subSlot.rate().width());
        poll(octets.time(), count);
    }

    private void poll(long time, int count) {
        seen += count;
        long slept = time - seen;
        while ((uplink.event = sync.poll(uplink.frame)) != FrameSync.Event.NONE) {
            uplink.number = sync.number() + (slept + E1.PERIOD / 2) / E1.PERIOD;
            uplink.shift = sync.shift() / subSlot.rate().width();
            Objects.requireNonNull(context).fireChannelRead(uplink);
        }
    }
}
