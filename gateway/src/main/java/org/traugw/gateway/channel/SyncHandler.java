package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.tunnel.E1;

/** Takes the uplink out of its timeslot, and passes on one message for every 20 ms, with a frame or without. */
final class SyncHandler extends ChannelInboundHandlerAdapter {
    private final SubSlot subSlot;
    private final FrameSync sync;
    private final Uplink uplink;

    /** The octets that it has been shown. It has slept through the others. */
    private long seen;

    SyncHandler(SubSlot subSlot, boolean wholeFrames) {
        this.subSlot = subSlot;
        sync = wholeFrames ? FrameSync.aligned(subSlot.rate()) : new FrameSync(subSlot.rate());
        uplink = new Uplink(subSlot.rate());
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        Stretch stretch = (Stretch) message;
        int width = subSlot.rate().width();
        int count = stretch.subSlots.count();
        if (stretch.lost) {
            sync.skip(count * width);
        } else {
            sync.push(stretch.subSlots.get(subSlot), count * width);
        }
        long slept = stretch.time - seen;
        seen += count;
        while ((uplink.event = sync.poll(uplink.frame)) != FrameSync.Event.NONE) {
            uplink.number = sync.number() + (slept + E1.PERIOD / 2) / E1.PERIOD;
            uplink.shift = sync.shift() / width;
            ctx.fireChannelRead(uplink);
        }
    }
}
