package org.traugw.gateway.control.api;

import java.util.List;

/**
 * What a reload did, or in a dry run would do.
 *
 * @param needsRestart the keys whose changes must wait for a restart
 */
public record ReloadReport(
        boolean dryRun, List<String> changes, int callsEnded, List<String> needsRestart, List<String> warnings) {}
