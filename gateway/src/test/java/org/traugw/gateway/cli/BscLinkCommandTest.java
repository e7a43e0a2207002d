package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BscLinkCommandTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            0=a.sock                                | Missing required option: '--gateway=HOST:PORT'
            --gateway=127.0.0.1:2429                | LINE=SOCKET
            --gateway=127.0.0.1 0=a.sock            | --gateway: expected host:port
            --gateway=0.0.0.0:2429 0=a.sock         | a peer needs an address of its own
            --gateway=127.0.0.1:2429 a.sock         | 'a.sock': expected LINE=SOCKET
            --gateway=127.0.0.1:2429 x=a.sock       | 'x=a.sock': expected a whole number from 0 to 9999
            --gateway=127.0.0.1:2429 0=a 0=b        | '0=b': the line or the socket is given twice
            --gateway=127.0.0.1:2429 0=a 1=./a      | '1=./a': the line or the socket is given twice
            --gateway=127.0.0.1:2429 0=nowhere/a    | there is no directory nowhere
            --gateway=127.0.0.1:2429 0=LONG         | at most 107 octets
            """)
    void aBadArgumentIsNamed(String arguments, String message) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] words = ("bsc-link " + arguments.replace("LONG", "a".repeat(108))).split(" ", -1);

        assertThat(Main.execute(OutputStream.nullOutputStream(), err, words)).isEqualTo(2);
        assertThat(err.toString(StandardCharsets.UTF_8)).contains(message);
    }
}
