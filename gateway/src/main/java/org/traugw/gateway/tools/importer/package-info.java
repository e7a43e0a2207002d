/**
 * Makes a configuration from the files of osmo-bsc, osmo-mgw and osmo-e1d. {@code VtyReader} reads them, each {@code Plan}
 * decides one part, and all write to one {@code Draft}.
 */
@NullMarked
package org.traugw.gateway.tools.importer;

import org.jspecify.annotations.NullMarked;
