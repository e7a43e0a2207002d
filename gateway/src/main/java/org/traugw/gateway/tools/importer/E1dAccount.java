package org.traugw.gateway.tools.importer;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Values;

/**
 * An account in osmo-e1d's file.
 *
 * @param server where the OCTOI server listens, whichever end that is
 * @param client where the client sends from, if the file is the client's and says
 * @param e1dPort the account's line, as {@link LinePlan#e1dPort} counts, if the file tells
 */
record E1dAccount(
        String name,
        Role role,
        InetSocketAddress server,
        @Nullable InetSocketAddress client,
        @Nullable Integer dscp,
        @Nullable Integer e1dPort,
        VtyCommand source) {
    static final int PORT = 10013;

    /** Whose file it is. Of two that describe the same tunnel, the earlier here tells more. */
    enum Role {
        /** A client that feeds DAHDI, and so is beside the BSC. The gateway takes its place. */
        CENTRAL_CLIENT,
        /** A server. The gateway takes its place. */
        SERVER,
        /** A client with the BTS's line. The gateway is the server that it logs in at. */
        SITE_CLIENT
    }

    /** Returns the accounts of all files, each tunnel's once. */
    static List<E1dAccount> read(List<VtyNode> files, Draft draft) {
        List<E1dAccount> all = new ArrayList<>();
        for (VtyNode file : files) {
            int before = all.size();
            for (String kind : List.of("octoi-server", "octoi-client")) {
                for (VtyNode end : file.children(kind)) {
                    end.children("account")
                            .forEach(account -> read(file, end, account, draft).ifPresent(all::add));
                }
            }
            if (all.size() == before) {
                draft.warn(
                        file.header(),
                        "has no OCTOI account to take; the gateway reaches a line only through a tunnel");
            }
        }
        all.sort(Comparator.comparing(E1dAccount::role));
        List<E1dAccount> distinct = new ArrayList<>();
        for (E1dAccount account : all) {
            if (distinct.stream().noneMatch(account::isSameTunnel)) {
                distinct.add(account);
            }
        }
        return distinct;
    }

    private static Optional<E1dAccount> read(VtyNode file, VtyNode end, VtyNode account, Draft draft) {
        String name = account.header().value(0, text -> Draft.literal(Values.account(text)));
        String mode = account.setting("mode").map(command -> command.keyword(0)).orElse("");
        if (mode.equals("redirect")) {
            draft.warn(account.header(), "account " + name + " is left out, as the gateway does not redirect");
            return Optional.empty();
        }
        Optional<InetSocketAddress> local = end.setting("local-bind").map(E1dAccount::socket);
        Integer dscp =
                end.setting("ip-dscp").map(value -> value.number(0, 0, 63)).orElse(null);
        Integer port = e1dPort(file, account).orElse(null);
        if (end.kind().equals("octoi-server")) {
            InetSocketAddress listen = local.orElseGet(() ->
                    end.header().words().isEmpty() ? new InetSocketAddress("0.0.0.0", PORT) : socket(end.header()));
            return Optional.of(new E1dAccount(name, Role.SERVER, listen, null, dscp, port, account.header()));
        }
        InetSocketAddress server = socket(end.header());
        if (server.getAddress().isAnyLocalAddress()) {
            throw end.header().error("a server needs an address of its own");
        }
        Role role = mode.equals("dahdi-trunkdev") ? Role.CENTRAL_CLIENT : Role.SITE_CLIENT;
        return Optional.of(new E1dAccount(name, role, server, local.orElse(null), dscp, port, account.header()));
    }

    /** Port 0 leaves the choice to the system, which only a client can do. */
    private static InetSocketAddress socket(VtyCommand command) {
        int port = command.number(1, 0, 0xffff);
        return new InetSocketAddress(command.address(0), port == 0 ? PORT : port);
    }

    private static Optional<Integer> e1dPort(VtyNode file, VtyNode account) {
        Optional<String> serial = account.setting("ice1usb serial-number").map(command -> command.keyword(0));
        int line = account.setting("ice1usb line-number")
                .map(command -> command.number(0, 0, 15))
                .orElse(0);
        return file.children("e1d").stream()
                .flatMap(e1d -> e1d.children("interface").stream())
                .filter(device -> serial.isPresent()
                        && serial.equals(device.setting("usb-serial").map(command -> command.keyword(0))))
                .map(device -> 16 * device.header().number(0, 0, 255) + line)
                .findFirst();
    }

    private boolean isSameTunnel(E1dAccount earlier) {
        return name.equals(earlier.name) && (role != Role.CENTRAL_CLIENT || server.equals(earlier.server));
    }
}
