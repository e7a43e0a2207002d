package org.traugw.gateway.tools.lab;

import org.traugw.gateway.tools.sim.mobile.Mobile;

/** A mobile, and the number under which it is reached. */
record Handset(String number, Mobile mobile) {}
