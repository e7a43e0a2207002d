package org.traugw.gateway.runtime.diagnosis;

/**
 * Something that is wrong with a call or a line, in the form that the API serves.
 *
 * @param reason a label of a closed set, which the gauges have too
 * @param affects {@code mobile}, {@code far-end} or {@code both}
 * @param text the whole sentence, such as "mobile hears nothing: the MGW sends no RTP"
 * @param since when it began, in ISO 8601
 */
public record Finding(String reason, String affects, String text, String since) {}
