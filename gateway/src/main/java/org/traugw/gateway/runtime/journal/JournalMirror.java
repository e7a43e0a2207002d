package org.traugw.gateway.runtime.journal;

/** Is given what a journal writes, before the controller has its reply. It must neither block nor fail. */
public interface JournalMirror {
    /** Takes the whole journal, which outdates everything before it. */
    void replace(byte[] lines);

    /** Takes the changes of one command. */
    void append(byte[] lines);
}
