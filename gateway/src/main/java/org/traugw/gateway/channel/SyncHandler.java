package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;

/** Splits the uplink out of its timeslot, and passes on one message for every 20 ms, with a frame or without. */
final class SyncHandler extends ChannelInboundHandlerAdapter {
    private final SubSlot subSlot;
    private final FrameSync sync;
    private final Uplink uplink;

    SyncHandler(SubSlot subSlot, boolean wholeFrames) {
        this.subSlot = subSlot;
        sync = wholeFrames ? FrameSync.aligned(subSlot.rate()) : new FrameSync(subSlot.rate());
        uplink = new Uplink(subSlot.rate());
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        Stretch stretch = (Stretch) message;
        int width = subSlot.rate().width();
        for (int done = 0; done < stretch.count; done += SubSlot.MAX_OCTETS) {
            int count = Math.min(stretch.count - done, SubSlot.MAX_OCTETS);
            if (stretch.lost) {
                sync.skip(count * width);
            } else {
                sync.push(subSlot.split(stretch.octets, stretch.offset + done, count), count * width);
            }
            while ((uplink.event = sync.poll(uplink.frame)) != FrameSync.Event.NONE) {
                uplink.number = sync.number();
                uplink.shift = sync.shift() / width;
                ctx.fireChannelRead(uplink);
            }
        }
    }
}
