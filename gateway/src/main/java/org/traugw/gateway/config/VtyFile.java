package org.traugw.gateway.config;

import java.util.regex.Pattern;
import org.traugw.gateway.text.InputException;

/** Recognises the configuration of an Osmocom program, which is what someone who moves from osmo-mgw tries first. */
final class VtyFile {
    /** A comment, or a command that opens a node at the top level. */
    private static final Pattern VTY_LINE =
            Pattern.compile("(?m)^(!(| .*)|mgcp|e1_input|e1d|network|bsc|hlr|msc( \\d+)?"
                    + "|line vty|cs7 instance \\d+|log (stderr|syslog|file|gsmtap|systemd-journal).*)[ \\t]*$");

    private static final Pattern YAML_KEY = Pattern.compile("(?m)^[ \\t{]*[\"']?[\\w-]+[\"']?:(\\s|$)");

    private VtyFile() {}

    static void refuse(String text) {
        if (VTY_LINE.matcher(text).find() && !YAML_KEY.matcher(text).find()) {
            throw new InputException("is an Osmocom VTY file, such as osmo-mgw.cfg, but traugw reads YAML or JSON; "
                    + "'traugw import' converts it, and docs/osmo-mgw.md has a table from osmo-mgw's keys to ours");
        }
    }
}
