package org.traugw.gateway.channel;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.SubSlot;

/** Merges the downlink into its timeslot, and asks for each frame at the moment that its first bit is due. */
final class TimingHandler extends ChannelDuplexHandler {
    private final SubSlot subSlot;
    private final FrameSerializer serializer = new FrameSerializer();
    private final Downlink downlink;

    TimingHandler(SubSlot subSlot) {
        this.subSlot = subSlot;
        downlink = new Downlink(subSlot.rate());
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        Stretch stretch = (Stretch) event;
        int width = subSlot.rate().width();
        for (int done = 0; done < stretch.count; ) {
            if (serializer.remaining() == 0) {
                ctx.fireUserEventTriggered(downlink);
            }
            int count = Math.min(Math.min(stretch.count - done, SubSlot.MAX_OCTETS), serializer.remaining() / width);
            if (count == 0) {
                return; // no frame came, and the rest stays idle
            }
            subSlot.merge(serializer.take(count * width), stretch.octets, stretch.offset + done, count);
            done += count;
        }
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        serializer.load(downlink.frame, downlink.shift);
    }

    boolean isWithinFrame() {
        return serializer.remaining() > 0;
    }
}
