package org.traugw.gateway.control.api;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.control.http.Request;

/** Warns, once, that a proxy has opened to its clients what is meant for the users of this host. */
final class ProxyWarning {
    private static final Logger LOG = LoggerFactory.getLogger(ProxyWarning.class);
    private static final List<String> HEADERS =
            List.of("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP", "Via");

    private boolean given;

    synchronized void notice(Request request, Config.Http config) {
        boolean open = config.token() == null && config.listen().getAddress().isLoopbackAddress();
        if (open && !given && HEADERS.stream().anyMatch(request.headers()::contains)) {
            given = true;
            LOG.warn("a request was forwarded by a proxy, whose clients may change and capture calls without a token; "
                    + "set http.token");
        }
    }
}
