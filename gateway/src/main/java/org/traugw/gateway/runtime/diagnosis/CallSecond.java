package org.traugw.gateway.runtime.diagnosis;

/**
 * One second of a call, in the form that the API serves.
 *
 * @param time its end, in ISO 8601
 * @param uplinkConcealed how many of its 50 frames the far end had to make up; a pause in speech has none
 * @param downlinkConcealed how many the gateway had to make up for the mobile
 */
public record CallSecond(String time, int uplinkConcealed, int downlinkConcealed, double jitterMs) {}
