package org.traugw.gateway.tools.importer;

import java.util.List;
import java.util.Optional;
import org.traugw.gateway.tools.importer.BaseStation.Carrier;
import org.traugw.gateway.tools.importer.BaseStation.Radio;

/**
 * What osmo-bsc's file says.
 *
 * @param stations those on E1, which the gateway is to serve
 * @param others the rest, which are on IP or on nothing yet
 */
record BscSettings(VtyNode file, List<BaseStation> stations, List<BaseStation> others) {

    static BscSettings read(VtyNode file) {
        List<BaseStation> all =
                file.children("bts").stream().map(BaseStation::read).toList();
        return new BscSettings(
                file,
                all.stream().filter(BaseStation::isOnE1).toList(),
                all.stream().filter(bts -> !bts.isOnE1()).toList());
    }

    List<VtyNode> mscs() {
        return file.children("msc");
    }

    /** Returns a setting of a line under {@code e1_input}, without its keywords. */
    Optional<VtyCommand> lineSetting(int line, String keyword) {
        return file.setting("e1_line " + line + " " + keyword);
    }

    /** Returns the setting that lets an MSC ask for Osmux, if there is one. */
    Optional<VtyCommand> osmux() {
        return mscs().stream()
                .flatMap(msc -> msc.setting("osmux").stream())
                .filter(osmux -> !osmux.is(0, "off"))
                .findFirst();
    }

    /** Warns of the settings that cannot work with the gateway, whatever the lines carry. */
    void warn(Draft draft) {
        for (VtyNode msc : mscs()) {
            msc.setting("asp-protocol")
                    .filter(protocol -> !protocol.is(0, "m3ua"))
                    .ifPresent(protocol ->
                            draft.warn(protocol, "osmo-bsc sends MGCP for an E1 BTS only with 'asp-protocol m3ua'"));
        }
        osmux().ifPresent(osmux ->
                draft.warn(osmux, "Osmux carries only AMR; if the MSC assigns other codecs too, say 'osmux off'"));
        stations.forEach(bts -> warn(bts, draft));
    }

    private static void warn(BaseStation bts, Draft draft) {
        if (bts.oml() == null) {
            draft.warn(bts.node().header(), bts + " has no 'oml e1 line', so it cannot come up");
        }
        for (Radio radio : bts.radios()) {
            if (radio.rsl() == null) {
                draft.warn(radio.source(), radio.name() + " has no 'rsl e1 line', so it cannot come up");
            }
        }
        bts.carriers()
                .filter(carrier -> carrier.hasTraffic() && carrier.slot() == null)
                .forEach(carrier ->
                        draft.warn(carrier.source(), carrier.name() + " has no 'e1 line', so its calls will fail"));
        bts.node()
                .setting("abis-lower-transport")
                .filter(transport -> transport.is(0, "super-channel"))
                .ifPresent(transport ->
                        draft.warn(transport, bts + ": the gateway has no super-channel; say 'single-timeslot'"));
        bts.node()
                .setting("gprs mode")
                .filter(mode -> !mode.is(0, "none") && bts.carriers().anyMatch(Carrier::hasPacketData))
                .ifPresent(mode -> draft.warn(
                        mode,
                        bts + ": the gateway does not end packet data; give the PDCHs E1 timeslots with no speech on"
                                + " them, and pass those on with a 'bsc' section"));
    }
}
