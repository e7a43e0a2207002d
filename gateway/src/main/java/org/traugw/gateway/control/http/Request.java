package org.traugw.gateway.control.http;

import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Map;

/**
 * An HTTP request as a route sees it.
 *
 * @param variables what stood for the route's {@code {placeholders}}, in their order
 */
public record Request(List<String> variables, Map<String, List<String>> query, HttpHeaders headers, String body) {}
