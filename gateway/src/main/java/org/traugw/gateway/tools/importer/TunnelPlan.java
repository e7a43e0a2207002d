package org.traugw.gateway.tools.importer;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.tools.importer.BaseStation.Carrier;
import org.traugw.gateway.tools.importer.E1dAccount.Role;

/** The section {@code tunnels}: how each line reaches the gateway, which osmo-bsc's file does not know. */
final class TunnelPlan {
    private final List<LinePlan> lines;
    private final List<E1dAccount> accounts;
    private final InetAddress host;
    private final UdpPorts ports;
    private final Draft draft;
    private final List<E1dAccount> unused;
    private final Map<Integer, E1dAccount> byLine = new HashMap<>();
    private final List<InetSocketAddress> servers = new ArrayList<>();

    TunnelPlan(List<LinePlan> lines, List<E1dAccount> accounts, AddressPlan addresses, Draft draft) {
        this.lines = lines;
        this.accounts = accounts;
        this.draft = draft;
        host = addresses.host();
        ports = addresses.ports();
        unused = new ArrayList<>(accounts);
        assign((line, account) ->
                line.name().filter(account.name()::equalsIgnoreCase).isPresent());
        assign((line, account) ->
                line.e1dPort().filter(port -> port.equals(account.e1dPort())).isPresent());
        boolean certain = unused.size() == 1 && lines.size() - byLine.size() == 1;
        for (LinePlan line : lines) {
            if (!byLine.containsKey(line.number()) && !unused.isEmpty()) {
                E1dAccount account = unused.remove(0);
                byLine.put(line.number(), account);
                if (!certain) {
                    draft.warn(
                            account.source(),
                            "account " + account.name() + " is given to e1_line " + line.number()
                                    + " by order alone; check" + " that, or a BTS gets another's frequencies");
                }
            }
        }
    }

    /** Gives each line the one account that fits it, if there is just one. */
    private void assign(BiPredicate<LinePlan, E1dAccount> fits) {
        for (LinePlan line : lines) {
            List<E1dAccount> fitting =
                    unused.stream().filter(account -> fits.test(line, account)).toList();
            if (fitting.size() == 1 && byLine.putIfAbsent(line.number(), fitting.get(0)) == null) {
                unused.remove(fitting.get(0));
            }
        }
    }

    void write() {
        if (!unused.isEmpty()) {
            draft.comment("These accounts are left out, as no line is left for them: "
                    + unused.stream().map(E1dAccount::name).collect(Collectors.joining(", ")) + ".");
        }
        if (lines.stream()
                .flatMap(line -> line.stations().stream())
                .flatMap(BaseStation::carriers)
                .anyMatch(Carrier::hasHalfRate)) {
            draft.comment("Half rate needs an osmo-bsc that names 'su8' endpoints, as 1.14 does and 1.9 does not.");
        }
        draft.comment(
                "An account's name is OCTOI's only credential: where a site logs in, add 'allow' with its address.");
        draft.line(lines.isEmpty() ? "tunnels: []" : "tunnels:");
        // Those that the files name come first, so that a port of our own choice cannot take theirs.
        Map<Integer, InetSocketAddress> listen = new HashMap<>();
        for (LinePlan line : lines) {
            account(line).ifPresent(account -> listen.put(line.number(), listen(account)));
        }
        for (LinePlan line : lines) {
            write(line, listen.computeIfAbsent(line.number(), number -> anyServer()));
        }
    }

    private Optional<E1dAccount> account(LinePlan line) {
        return Optional.ofNullable(byLine.get(line.number()));
    }

    private void write(LinePlan line, InetSocketAddress listen) {
        draft.comment(line.stations().stream().map(BaseStation::toString).collect(Collectors.joining(", ")));
        draft.line("  - line: " + line.number());
        line.name().ifPresent(this::writeName);
        E1dAccount account = byLine.get(line.number());
        if (account == null) {
            draft.comment("The files do not tell how this line arrives. These three keys are a guess: osmo-e1d at the"
                    + " site must log in with them, and a CESoPSN box needs 'type: cesopsn' and its 'peer'.");
        }
        draft.line("    type: octoi");
        draft.line("    account: " + Draft.value(account == null ? madeUpAccount(line) : account.name()));
        if (account != null && account.role() == Role.SITE_CLIENT) {
            draft.comment("Where the site logs in. Behind NAT, put the gateway's own address here.");
        }
        draft.line("    listen: " + Draft.value(Addresses.format(listen)));
        if (account != null && account.role() == Role.CENTRAL_CLIENT) {
            draft.line("    peer: " + Draft.value(Addresses.format(account.server())));
        }
        if (account != null && account.dscp() != null) {
            draft.line("    dscp: " + account.dscp());
        }
        line.write();
    }

    private void writeName(String name) {
        try {
            draft.line("    name: " + Draft.value(Draft.literal(Values.name(name))));
        } catch (IllegalArgumentException e) {
            draft.comment("The name " + Names.quote(name) + " is left out: " + e.getMessage() + ".");
        }
    }

    private String madeUpAccount(LinePlan line) {
        StringBuilder name = new StringBuilder("line-" + line.number());
        while (accounts.stream().anyMatch(account -> account.name().contentEquals(name))) {
            name.append('x');
        }
        return name.toString();
    }

    private InetSocketAddress listen(E1dAccount account) {
        InetSocketAddress server = account.server();
        if (account.role() == Role.CENTRAL_CLIENT) {
            InetSocketAddress client = account.client();
            // The server learns our port from the login, so any will do.
            return client != null
                            && Addresses.reaches(client.getAddress(), server.getAddress())
                            && !client.equals(server)
                    ? ports.take(client)
                    : ports.choose(Addresses.localFor(server).getAddress(), server.getPort() + 1);
        }
        for (InetSocketAddress shared : servers) {
            if (shared.equals(server)
                    || (Addresses.clash(shared, server) && shared.getAddress().isAnyLocalAddress())) {
                return shared;
            }
        }
        InetSocketAddress listen = ports.take(server);
        if (!listen.equals(server)) {
            draft.warn(
                    account.source(),
                    Addresses.format(server) + " is taken, so account " + account.name() + " must log in at port "
                            + listen.getPort());
        }
        servers.add(listen);
        return listen;
    }

    private InetSocketAddress anyServer() {
        if (servers.isEmpty()) {
            servers.add(ports.choose(host, E1dAccount.PORT));
        }
        return servers.get(0);
    }
}
