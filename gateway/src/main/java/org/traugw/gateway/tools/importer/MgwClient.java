package org.traugw.gateway.tools.importer;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;

/**
 * One of the MGWs that osmo-bsc talks to.
 *
 * @param number its number in the pool, or null for one that is set under {@code msc}
 * @param local the address that osmo-bsc sends from, if the file says
 */
record MgwClient(
        @Nullable Integer number,
        InetSocketAddress remote,
        @Nullable InetAddress local,
        List<String> resetEndpoints) {
    static final int MGCP_PORT = 2427;
    private static final InetAddress LOOPBACK = NetUtil.LOCALHOST4;

    /**
     * Returns the MGW whose place the gateway takes, and warns of calls that would go to the wrong one.
     *
     * @param replaced where osmo-mgw listens, if its file was given
     */
    static MgwClient choose(BscSettings bsc, @Nullable InetSocketAddress replaced, Draft draft) {
        List<MgwClient> all = all(bsc);
        Comparator<MgwClient> likelihood = Comparator.<MgwClient, Boolean>comparing(
                        mgw -> bsc.stations().stream().anyMatch(mgw::isTargetOf))
                .thenComparing(mgw -> replaced != null && Addresses.clash(replaced, mgw.remote))
                .thenComparing(mgw -> mgw.resetEndpoints.stream().anyMatch(name -> name.startsWith("ds/e1")))
                .thenComparing(mgw -> bsc.others().stream().noneMatch(mgw::isTargetOf));
        MgwClient chosen = all.stream()
                .reduce((best, next) -> likelihood.compare(next, best) > 0 ? next : best)
                .orElseThrow();
        if (all.size() > 1) {
            bsc.stations().forEach(bts -> chosen.checkPinned(bts, draft));
        }
        for (BaseStation bts : bsc.others()) {
            if (all.stream().noneMatch(mgw -> !mgw.equals(chosen) && mgw.isTargetOf(bts))) {
                draft.warn(
                        bts.node().header(),
                        bts
                                + " is not on E1 and is left out; the gateway has no 'rtpbridge' endpoints, so that BTS needs"
                                + " another MGW, and 'mgw pool-target N strict' of osmo-bsc 1.10 or later");
            }
        }
        return chosen;
    }

    /** With a pool, osmo-bsc ignores the older settings under {@code msc}. With neither, it has an MGW on loopback. */
    private static List<MgwClient> all(BscSettings bsc) {
        List<VtyNode> pool = bsc.file().children("mgw");
        if (!pool.isEmpty()) {
            return pool.stream()
                    .map(mgw -> read(mgw.header().number(0, 0, 255), mgw))
                    .toList();
        }
        return List.of(bsc.mscs().stream()
                .filter(msc -> !msc.all("mgw").isEmpty())
                .reduce((earlier, later) -> later)
                .map(msc -> read(null, msc))
                .orElse(new MgwClient(null, new InetSocketAddress(LOOPBACK, MGCP_PORT), null, List.of())));
    }

    private static MgwClient read(@Nullable Integer number, VtyNode node) {
        int port = setting(node, "remote-port")
                .map(command -> command.number(0, 1, 0xffff))
                .orElse(MGCP_PORT);
        return new MgwClient(
                number,
                new InetSocketAddress(address(node, "remote-ip").orElse(LOOPBACK), port),
                address(node, "local-ip").orElse(null),
                Stream.concat(node.all("reset-endpoint").stream(), node.all("mgw reset-endpoint").stream())
                        .map(command -> command.keyword(0))
                        .toList());
    }

    private static Optional<InetAddress> address(VtyNode node, String keyword) {
        return setting(node, keyword).map(command -> command.address(0)).filter(ip -> !ip.isAnyLocalAddress());
    }

    /** Version 1.9 starts each of these commands with {@code mgw}, and later ones do not. */
    private static Optional<VtyCommand> setting(VtyNode node, String keyword) {
        return node.setting(keyword).or(() -> node.setting("mgw " + keyword));
    }

    private boolean isTargetOf(BaseStation bts) {
        return target(bts)
                .filter(target -> Objects.equals(number, target.number(0, 0, 255)))
                .isPresent();
    }

    private static Optional<VtyCommand> target(BaseStation bts) {
        return bts.node().setting("mgw pool-target");
    }

    private void checkPinned(BaseStation bts, Draft draft) {
        if (!isTargetOf(bts)
                || target(bts).filter(target -> target.is(1, "strict")).isEmpty()) {
            draft.warn(
                    target(bts).orElse(bts.node().header()),
                    "calls of " + bts + " can go to another MGW than the gateway, which is taken to be mgw " + number
                            + "; say 'mgw pool-target " + number + " strict', which needs osmo-bsc 1.10 or later");
        }
    }

    boolean resets(int line) {
        return resetEndpoints.contains("ds/e1-" + line + "/*");
    }
}
