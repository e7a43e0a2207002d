package org.traugw.gateway.tools.importer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.traugw.codec.Amr;
import org.traugw.codec.Rate;
import org.traugw.gateway.tools.importer.BaseStation.Carrier;

/**
 * The key {@code speech.amr-mode-set}. It holds for all cells and both rates, and wins over what an activation says, so it is
 * written only if it is right for every call.
 */
final class AmrPlan {
    /** As {@code amr-config} names the modes. */
    private static final List<String> MODES =
            List.of("4_75k", "5_15k", "5_90k", "6_70k", "7_40k", "7_95k", "10_2k", "12_2k");

    /** The set of one cell's calls at one rate, toward one MSC. */
    private record Use(String name, Rate rate, List<Integer> modes) {}

    private final BscSettings bsc;
    private final Draft draft;
    private final List<Use> uses = new ArrayList<>();
    /** Whether some set depends on osmo-bsc's defaults, which need not be the same in all versions. */
    private boolean unstated;

    AmrPlan(BscSettings bsc, Draft draft) {
        this.bsc = bsc;
        this.draft = draft;
        for (BaseStation bts : bsc.stations()) {
            if (allows(bts.node(), "codec-support", "amr")) {
                add(bts, "tch-f", "fr3", Rate.KBIT_16, Carrier::hasFullRate);
                add(bts, "tch-h", "hr3", Rate.KBIT_8, Carrier::hasHalfRate);
            }
        }
    }

    private static boolean allows(VtyNode node, String list, String codec) {
        return node.setting(list)
                .map(command -> command.words().stream().anyMatch(codec::equalsIgnoreCase))
                .orElse(true);
    }

    private void add(BaseStation bts, String channel, String codec, Rate rate, Predicate<Carrier> hasRate) {
        List<VtyNode> mscs = bsc.mscs().stream()
                .filter(msc -> allows(msc, "codec-list", codec))
                .toList();
        if (bts.carriers().noneMatch(hasRate) || (mscs.isEmpty() && !bsc.mscs().isEmpty())) {
            return;
        }
        VtyCommand setting = bts.node().setting("amr " + channel + " modes").orElse(null);
        if (setting == null) {
            unstated = true;
            return;
        }
        List<Integer> modes = IntStream.range(0, Math.max(1, setting.words().size()))
                .mapToObj(i -> setting.number(i, 0, Amr.HIGHEST_MODE))
                .distinct()
                .sorted()
                .toList();
        if (mscs.isEmpty() || !mscs.stream().allMatch(msc -> decides(msc, modes))) {
            unstated = true;
            return;
        }
        List<List<Integer>> sets = mscs.stream()
                .map(msc -> modes.stream().filter(mode -> allows(msc, mode)).toList())
                .distinct()
                .toList();
        for (List<Integer> set : sets) {
            if (set.isEmpty()) {
                draft.warn(
                        setting,
                        bts + ": an MSC's 'amr-config' allows none of these modes, so its AMR calls will fail");
                continue;
            }
            if (!within(rate, set).equals(set)) {
                draft.warn(
                        setting,
                        bts + ": a sub-slot of 8 kbit/s carries no mode above " + Amr.highestMode(rate)
                                + ", so speech in a higher one is lost");
            }
            uses.add(new Use(bts + " " + channel, rate, set));
        }
    }

    private static boolean decides(VtyNode msc, List<Integer> modes) {
        return modes.stream().allMatch(mode -> permission(msc, mode).isPresent());
    }

    private static boolean allows(VtyNode msc, int mode) {
        return permission(msc, mode).equals(Optional.of("allowed"));
    }

    private static Optional<String> permission(VtyNode msc, int mode) {
        return msc.setting("amr-config " + MODES.get(mode)).map(command -> command.choice(0, "allowed", "forbidden"));
    }

    private static List<Integer> within(Rate rate, List<Integer> modes) {
        return modes.stream().filter(mode -> mode <= Amr.highestMode(rate)).toList();
    }

    /** The gateway itself narrows the set for half rate. */
    private Optional<List<Integer>> commonSet() {
        List<Integer> union = uses.stream()
                .flatMap(use -> use.modes.stream())
                .distinct()
                .sorted()
                .toList();
        boolean common = uses.stream().allMatch(use -> within(use.rate, union).equals(within(use.rate, use.modes)));
        return common && !unstated && !union.isEmpty() ? Optional.of(union) : Optional.empty();
    }

    void write() {
        Optional<List<Integer>> common = commonSet();
        if (common.isPresent()) {
            draft.line("speech:");
            draft.comment(
                    "The cells' 'amr tch-f modes' and 'tch-h modes', less those that 'amr-config' does not allow.");
            draft.line("  amr-mode-set: " + Draft.list(common.get()));
        } else if (unstated || !uses.isEmpty()) {
            draft.comment(
                    "There is no 'speech.amr-mode-set', as the file does not give one set for all calls. On a TRX in"
                            + " 'trx', each call takes its set from the channel's activation.");
            uses.stream()
                    .collect(Collectors.groupingBy(
                            use -> Draft.list(use.modes),
                            TreeMap::new,
                            Collectors.mapping(Use::name, Collectors.joining(", "))))
                    .forEach((modes, cells) -> draft.comment(modes + " is the set of " + cells + "."));
        }
    }
}
