package org.traugw.gateway.lab;

import org.traugw.gateway.sim.mobile.Mobile;

/** A mobile, and the number under which it is reached. */
record Handset(String number, Mobile mobile) {}
