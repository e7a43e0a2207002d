openapi: 3.0.3
info:
  title: traugw
  version: "1"
  description: >
    State and control of a TRAU gateway. Operations that list the bearer scheme need `http.token`; with no token
    configured they are open if HTTP is bound to loopback, and refused otherwise. With `http.hosts` set, every operation
    answers 421 to a request for another host. Later releases may add properties and values to responses.
servers:
  - url: /api/v1
paths:
  /openapi.yaml:
    get:
      summary: This description
      responses:
        "200": {description: The description, content: {application/yaml: {}}}
  /problems:
    get:
      summary: List what is wrong now, with the lines and then with the calls
      responses:
        "200":
          description: The problems
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Problem"}}}}
  /status:
    get:
      summary: The state of the process
      responses:
        "200":
          description: The state
          content:
            application/json:
              schema:
                type: object
                properties:
                  version: {type: string}
                  started: {type: string, format: date-time}
                  uptime-s: {type: integer}
                  role: {type: string, enum: [single, active], description: "`active` with `state.standby`; a standby has no port"}
                  standbys: {type: integer, description: Warm processes that wait to take over}
                  draining: {type: boolean}
                  reload-error:
                    type: string
                    nullable: true
                    description: Null unless the last reload failed. It gives the cause only to a request that may change things
                  calls: {type: integer}
                  log-level: {type: string, enum: [debug, info, warn, error]}
  /config:
    get:
      summary: The configuration that is in force, with its defaults. The token, the secret and OCTOI accounts read "(not shown)"
      security: [{bearer: []}]
      responses:
        "200": {description: The keys of the configuration file, content: {application/json: {schema: {type: object}}}}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
  /lines:
    get:
      summary: List the lines and their tunnels
      responses:
        "200":
          description: The lines
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Line"}}}}
  /lines/{line}/service:
    parameters:
      - {name: line, in: path, required: true, schema: {type: integer}}
    put:
      summary: Have a line refuse new calls while its present ones go on, or take calls again. It outlives a takeover, but not a restart
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [in-service], properties: {in-service: {type: boolean}}}
      responses:
        "200": {description: The line, content: {application/json: {schema: {$ref: "#/components/schemas/Line"}}}}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
  /subslots:
    get:
      summary: List the sub-slots
      parameters:
        - {name: line, in: query, description: Only this line, schema: {type: integer}}
      responses:
        "200":
          description: The sub-slots
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/SubSlot"}}}}
        "400": {$ref: "#/components/responses/Error"}
  /overview/subslots:
    get:
      summary: List the sub-slots without their counts, which costs the media loops far less
      parameters:
        - {name: line, in: query, description: Only this line, schema: {type: integer}}
      responses:
        "200":
          description: The sub-slots
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    endpoint: {type: string}
                    state: {$ref: "#/components/schemas/SubSlotState"}
                    codec: {type: string, nullable: true, description: What the BTS is running}
                    time-alignment: {type: string, nullable: true, enum: [initial, static, abandoned, null]}
                    call: {type: string, nullable: true, description: The id of its call}
        "400": {$ref: "#/components/responses/Error"}
  /overview/calls:
    get:
      summary: List the calls without their quality and counts, which costs the media loops nothing
      responses:
        "200":
          description: The calls
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    id: {type: string}
                    call-id: {type: string}
                    endpoint: {type: string}
                    named-endpoint: {type: string}
                    codec: {type: string, nullable: true, description: Null if it follows the BTS}
                    listen: {type: string}
                    mgw: {type: string, nullable: true}
                    seconds: {type: integer}
  /subslots/{line}/{timeslot}/{subslot}/oam:
    parameters:
      - {name: line, in: path, required: true, schema: {type: integer}}
      - {name: timeslot, in: path, required: true, schema: {type: integer}}
      - {name: subslot, in: path, required: true, schema: {type: string, example: su16-0}}
    get:
      summary: Read the O&M frames
      responses:
        "200": {$ref: "#/components/responses/Oam"}
        "404": {$ref: "#/components/responses/Error"}
    put:
      summary: Send an O&M frame every 1.28 s until the BTS acknowledges it
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [data], properties: {data: {type: string, pattern: "^([0-9a-fA-F]{66}|[0-9a-fA-F]{30})$"}}}
      responses:
        "200": {$ref: "#/components/responses/Oam"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
    delete:
      summary: Stop repeating the O&M frame
      security: [{bearer: []}]
      responses:
        "200": {$ref: "#/components/responses/Oam"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
  /calls:
    get:
      summary: List the calls
      parameters:
        - {name: line, in: query, description: Only this line, schema: {type: integer}}
      responses:
        "200":
          description: The calls
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Call"}}}}
        "400": {$ref: "#/components/responses/Error"}
    post:
      summary: Set up a call, on a port of the RTP range
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - type: object
                  required: [endpoint]
                  properties:
                    endpoint:
                      description: One sub-slot, or for HSCSD a list in the order of the substreams
                      example: ds/e1-1/s-2/su16-0
                      oneOf: [{type: string}, {type: array, items: {type: string}, minItems: 1, maxItems: 4}]
                - {$ref: "#/components/schemas/CallSettings"}
      responses:
        "201": {$ref: "#/components/responses/Call"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
        "409": {$ref: "#/components/responses/Error"}
        "503": {$ref: "#/components/responses/Error"}
  /calls/{id}:
    parameters:
      - {$ref: "#/components/parameters/Id"}
    get:
      summary: Read a call
      responses:
        "200": {$ref: "#/components/responses/Call"}
        "404": {$ref: "#/components/responses/Error"}
    patch:
      summary: Change a call. What is left out stays, except that a new codec starts from its own format and payload type
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - {$ref: "#/components/schemas/CallSettings"}
                - type: object
                  properties:
                    endpoint:
                      description: The sub-slots of an HSCSD call from now on. It must keep at least one
                      oneOf: [{type: string}, {type: array, items: {type: string}}]
      responses:
        "200": {$ref: "#/components/responses/Call"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
        "409": {$ref: "#/components/responses/Error"}
    delete:
      summary: End a call, and return its last state
      security: [{bearer: []}]
      responses:
        "200": {$ref: "#/components/responses/Call"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
        "409": {$ref: "#/components/responses/Error"}
  /calls/{id}/seconds:
    parameters:
      - {$ref: "#/components/parameters/Id"}
    get:
      summary: Read a call's last 60 seconds, oldest first
      responses:
        "200":
          description: The seconds
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    time: {type: string, format: date-time, description: The end of the second}
                    uplink-concealed: {type: integer, description: "Frames that did not reach the far end, pauses apart"}
                    downlink-concealed: {type: integer, description: "Frames that did not reach the mobile, pauses apart"}
                    jitter-ms: {type: number}
        "404": {$ref: "#/components/responses/Error"}
  /calls/{id}/captures:
    parameters:
      - {$ref: "#/components/parameters/Id"}
    post:
      summary: Record a call's RTP, RTCP and TRAU frames, up to 4 MiB. The last four captures are kept, in memory
      security: [{bearer: []}]
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {seconds: {type: integer, minimum: 1, maximum: 120, default: 10}}}
      responses:
        "201": {$ref: "#/components/responses/Capture"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
        "503": {$ref: "#/components/responses/Error"}
  /subslots/{line}/{timeslot}/{subslot}/captures:
    parameters:
      - {name: line, in: path, required: true, schema: {type: integer}}
      - {name: timeslot, in: path, required: true, schema: {type: integer}}
      - {name: subslot, in: path, required: true, schema: {type: string, example: su16-0}}
    post:
      summary: Arm a capture for the next call that uses the sub-slot's bits. Its seconds count from that call's start
      security: [{bearer: []}]
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {seconds: {type: integer, minimum: 1, maximum: 120, default: 10}}}
      responses:
        "201": {$ref: "#/components/responses/Capture"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
        "503": {$ref: "#/components/responses/Error"}
  /captures:
    get:
      summary: List the captures that are kept, the oldest first
      security: [{bearer: []}]
      responses:
        "200":
          description: The captures
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Capture"}}}}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
  /captures/{id}:
    parameters:
      - {$ref: "#/components/parameters/Id"}
    get:
      summary: Download what has been recorded so far
      security: [{bearer: []}]
      responses:
        "200":
          description: A pcap file. The TRAU frames are a trau-rtp stream between 192.0.2.1, the BTS, and 192.0.2.2
          headers: {Capture-State: {schema: {type: string, enum: [armed, running, complete]}}}
          content: {application/vnd.tcpdump.pcap: {}}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
    delete:
      summary: Disarm or stop a capture. What it has recorded can still be downloaded
      security: [{bearer: []}]
      responses:
        "200": {$ref: "#/components/responses/Capture"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "404": {$ref: "#/components/responses/Error"}
  /log-level:
    get:
      summary: Read the level of the log
      responses:
        "200": {$ref: "#/components/responses/LogLevel"}
    put:
      summary: Change the level of the log, until the process ends or a reload changes `log.level`
      security: [{bearer: []}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/LogLevel"}}}
      responses:
        "200": {$ref: "#/components/responses/LogLevel"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
  /history:
    get:
      summary: Search the records of ended calls, the last to end first. A parameter that is empty counts as absent
      parameters:
        - {name: line, in: query, description: Only this line. It may be repeated, schema: {type: integer}}
        - {name: call, in: query, description: The call's id or its MGCP call id, schema: {type: string}}
        - {name: endpoint, in: query, schema: {type: string, example: ds/e1-1/s-2/su16-0}}
        - {name: since, in: query, description: Only calls that lasted until then or later, schema: {type: string, format: date-time}}
        - {name: until, in: query, description: Only calls that had started by then, schema: {type: string, format: date-time}}
        - {name: problems, in: query, description: Only calls that are `troubled`, schema: {type: boolean}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 5000, default: 100}}
      responses:
        "200":
          description: The records
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/CallRecord"}}}}
        "400": {$ref: "#/components/responses/Error"}
  /history/{id}:
    parameters:
      - {$ref: "#/components/parameters/Id"}
    get:
      summary: Read the record of an ended call
      responses:
        "200":
          description: The record
          content: {application/json: {schema: {$ref: "#/components/schemas/CallRecord"}}}
        "404": {$ref: "#/components/responses/Error"}
  /reload:
    get:
      summary: A dry run. Say what a reload would change and how many calls it would end, or why it would fail
      security: [{bearer: []}]
      responses:
        "200": {$ref: "#/components/responses/Reload"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "409": {$ref: "#/components/responses/Error"}
    post:
      summary: Read the configuration file again. On 400 (a bad file) or 409 (a port in use) the running one stays
      security: [{bearer: []}]
      parameters:
        - {name: dry-run, in: query, description: Do as GET does, schema: {type: boolean}}
      responses:
        "200": {$ref: "#/components/responses/Reload"}
        "400": {$ref: "#/components/responses/Error"}
        "401": {$ref: "#/components/responses/Error"}
        "403": {$ref: "#/components/responses/Error"}
        "409": {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
  parameters:
    Id: {name: id, in: path, required: true, schema: {type: string}}
  responses:
    Reload:
      description: What was applied, or in a dry run would be
      content:
        application/json:
          schema:
            type: object
            properties:
              dry-run: {type: boolean}
              changes: {type: array, items: {type: string}, description: One sentence for each}
              calls-ended: {type: integer}
              needs-restart: {type: array, items: {type: string}, description: The keys whose changes must wait}
              warnings: {type: array, items: {type: string}}
    Error:
      description: Why the request failed
      content: {application/json: {schema: {type: object, properties: {error: {type: string}}}}}
    Call:
      description: The call
      content: {application/json: {schema: {$ref: "#/components/schemas/Call"}}}
    Capture:
      description: The capture
      content: {application/json: {schema: {$ref: "#/components/schemas/Capture"}}}
    LogLevel:
      description: The level that is in force
      content: {application/json: {schema: {$ref: "#/components/schemas/LogLevel"}}}
    Oam:
      description: The data bits of O&M frames in hex, 264 at 16 kbit/s and 120 at 8
      content:
        application/json:
          schema:
            type: object
            properties:
              received: {type: string, nullable: true, description: The BTS's last frame}
              pending: {type: string, nullable: true, description: "Ours, until the BTS has acknowledged it"}
  schemas:
    Counts:
      type: object
      description: The events of the metrics that have happened, such as `error_crc`, with their counts
      additionalProperties: {type: integer}
    SubSlotState: {type: string, enum: [idle, active, sync_lost, alarm]}
    LogLevel: {type: object, properties: {level: {type: string, enum: [debug, info, warn, error]}}}
    Capture:
      type: object
      properties:
        id: {type: string}
        seconds: {type: integer}
        url: {type: string}
        state: {type: string, enum: [armed, running, complete]}
        endpoint: {type: string}
        call: {type: string, nullable: true, description: "The id of its call, once it has one"}
    Mode: {type: string, enum: [sendrecv, sendonly, recvonly, inactive, loopback]}
    Affected: {type: string, enum: [mobile, far-end, both]}
    Finding:
      type: object
      properties:
        reason: {type: string, description: "One of those that the troubleshooting page lists, such as `wrong_source`"}
        affects: {$ref: "#/components/schemas/Affected"}
        text: {type: string, description: "Who is affected and why, as a sentence"}
        since: {type: string, format: date-time}
    Problem:
      type: object
      description: A finding with its place
      properties:
        line: {type: integer}
        call: {type: string, nullable: true, description: "The call's id, or null for a problem of the line"}
        endpoint: {type: string, nullable: true}
        reason: {type: string}
        affects: {$ref: "#/components/schemas/Affected"}
        text: {type: string}
        since: {type: string, format: date-time}
    Line:
      type: object
      properties:
        line: {type: integer}
        name: {type: string, nullable: true}
        in-service: {type: boolean, description: Whether it takes new calls}
        tunnels:
          type: array
          items:
            type: object
            properties:
              type: {type: string, enum: [clearmode, trau-rtp, cesopsn, octoi, satop]}
              toward: {type: string, enum: [bts, bsc]}
              timeslots: {type: array, items: {type: integer}, description: As the configuration lists them}
              listen: {type: string}
              peer: {type: string, nullable: true}
              stranger: {type: string, nullable: true, description: The last source that was not the peer}
              account: {type: string, nullable: true, description: "OCTOI's, if the request may change things, since it is a credential"}
              state: {type: string, enum: [waiting, up, silent]}
              since: {type: string, format: date-time, description: When it came into that state in this process}
        signalling:
          type: object
          nullable: true
          description: Null unless a tunnel of the line has `lapd`
          properties:
            timeslots: {type: array, items: {type: integer}}
            peer: {type: string, nullable: true, description: The bsc-link that serves the line}
            state: {type: string, enum: [no_link, no_bsc, up]}
        problems: {type: array, items: {$ref: "#/components/schemas/Finding"}, description: "What is wrong now, gravest first"}
        active-subslots: {type: integer}
        calls: {type: integer}
        counts: {$ref: "#/components/schemas/Counts"}
    SubSlot:
      type: object
      properties:
        endpoint: {type: string}
        line: {type: integer}
        timeslot: {type: integer}
        rate: {type: integer, description: kbit/s}
        offset: {type: integer}
        state: {$ref: "#/components/schemas/SubSlotState"}
        codec: {type: string, nullable: true, description: What the BTS is running}
        time-alignment: {type: string, nullable: true, enum: [initial, static, abandoned, null]}
        call: {type: string, nullable: true, description: The id of its call}
        counts: {$ref: "#/components/schemas/Counts"}
    CallRecord:
      type: object
      properties:
        id: {type: string}
        call-id: {type: string, description: "Its MGCP call id, or empty"}
        origin: {type: string, enum: [configuration, mgcp, api]}
        endpoint: {type: string, description: The last sub-slot that it has been on}
        endpoints: {type: array, items: {type: string}, description: More than one for HSCSD}
        named-endpoint: {type: string, description: "The endpoint that it was set up under, by which MGCP knows it"}
        moves: {type: integer, description: How often it has followed its mobile to another sub-slot}
        moved-from: {type: array, items: {type: string}, description: "The last 16 sub-slots that it has left, oldest first"}
        line: {type: integer}
        line-name: {type: string, nullable: true}
        started: {type: string, format: date-time}
        ended: {type: string, format: date-time}
        seconds: {type: integer}
        reason: {type: string, enum: [released, reset, evicted, media_timeout, reconfigured, shutdown]}
        codec: {type: string, nullable: true, description: Null if it followed a BTS that ran none}
        payload: {type: string}
        listen: {type: string}
        mgw: {type: string, nullable: true}
        packets-sent: {type: integer}
        packets-received: {type: integer}
        packets-lost: {type: integer}
        jitter-ms: {type: number, description: At its end}
        worst-jitter-ms: {type: number}
        round-trip-ms: {type: number, nullable: true, description: Null unless the MGW has sent RTCP}
        uplink: {$ref: "#/components/schemas/Speech"}
        downlink: {$ref: "#/components/schemas/Speech"}
        damage: {type: string, nullable: true, enum: [radio, tunnel, core, null], description: The chief place of audible losses}
        troubled: {type: boolean, description: "It had a problem, a MOS 0.5 under its clean one, or a gap of a second"}
        problems: {type: array, items: {$ref: "#/components/schemas/Finding"}}
        verdict: {type: string}
        counts: {$ref: "#/components/schemas/Counts"}
    Speech:
      type: object
      description: What the far end (uplink) or the mobile (downlink) heard
      properties:
        frames: {type: integer, description: "Speech frames, heard or concealed. Pauses do not count"}
        concealed-percent: {type: number, nullable: true, description: Null if there was no speech}
        longest-gap-ms: {type: integer}
        longest-gap-at: {type: string, format: date-time, nullable: true}
        damage:
          type: object
          description: The concealed frames, by where they were lost
          properties:
            radio: {type: integer}
            tunnel: {type: integer}
            core: {type: integer}
        mos: {type: number, nullable: true, description: An estimate of listening quality. Null if there was no speech}
        clean-mos: {type: number, nullable: true, description: What the codec gives with nothing concealed}
    CallSettings:
      type: object
      description: As in an entry of `calls` in the configuration
      properties:
        mgw: {type: string, nullable: true, description: An IP address and a port, example: "127.0.0.1:5002"}
        mode: {$ref: "#/components/schemas/Mode"}
        codec: {type: string, nullable: true, description: Absent or null to follow the BTS}
        payload: {type: string}
        payload-type: {type: integer}
        telephone-event: {type: integer}
        subcircuits: {type: array, items: {type: integer}}
        redundancy: {type: integer}
        redundancy-payload-type: {type: integer}
        idle-frames: {type: boolean}
        amr-mode-set: {type: array, items: {type: integer}}
        amr-wb-mode-set: {type: array, items: {type: integer}}
        amr-max-mode: {type: integer}
        amr-bad-frames: {type: boolean}
        amr-homing-frames: {type: boolean}
    Call:
      type: object
      properties:
        id: {type: string, description: Also its MGCP connection id}
        origin: {type: string, enum: [configuration, mgcp, api]}
        call-id: {type: string, description: "Its MGCP call id, or empty"}
        endpoint: {type: string, description: The last sub-slot that it has been on}
        endpoints: {type: array, items: {type: string}, description: More than one for HSCSD}
        subcircuits: {type: array, items: {type: integer}, description: Where the data of each lies in the 64 kbit/s stream}
        named-endpoint: {type: string, description: "The endpoint that it was set up under, by which MGCP knows it"}
        moves: {type: integer, description: How often it has followed its mobile to another sub-slot}
        moved-from: {type: array, items: {type: string}, description: "The last 16 sub-slots that it has left, oldest first"}
        stranded: {type: string, nullable: true, description: "Why it has no sub-slot, or null while it has one"}
        codec: {type: string, nullable: true, description: Null if it follows the BTS}
        payload: {type: string}
        redundancy: {type: integer, description: In how many packets each block of data travels}
        mode: {$ref: "#/components/schemas/Mode"}
        listen: {type: string, description: Where the MGW should send to}
        mgw: {type: string, nullable: true}
        osmux:
          type: object
          nullable: true
          description: Null unless the call goes over Osmux
          properties:
            port: {type: integer, description: The gateway's}
            circuit: {type: integer, description: The id with which the gateway receives}
            remote-circuit: {type: integer, nullable: true, description: "The id with which it sends, once it is known"}
        multiplex:
          type: object
          nullable: true
          description: Null unless the call offers RTP multiplexing
          properties:
            port: {type: integer, description: Where the MGW is told to send multiplexed datagrams}
            mgw-port: {type: integer, nullable: true, description: Null unless the MGW takes them}
            uplink: {type: string, enum: [plain, full_headers, short_headers]}
            downlink: {type: string, enum: [plain, full_headers, short_headers], description: What the MGW says it sends}
        started: {type: string, format: date-time}
        seconds: {type: integer}
        state: {$ref: "#/components/schemas/SubSlotState"}
        bts-codec: {type: string, nullable: true, description: What the BTS is running}
        problems: {type: array, items: {$ref: "#/components/schemas/Finding"}, description: "What is wrong now, gravest first"}
        stranger: {type: string, nullable: true, description: The last source of RTP that was not the MGW}
        refused-payload-type: {type: integer, nullable: true, description: Of the last packet that was dropped for its type or format}
        quality:
          type: object
          description: Of the RTP leg. Remote figures and the round trip come from the MGW's RTCP
          properties:
            packets-sent: {type: integer}
            octets-sent: {type: integer}
            packets-received: {type: integer}
            octets-received: {type: integer}
            packets-lost: {type: integer}
            jitter-ms: {type: number}
            buffer-ms: {type: integer}
            remote-packets-lost: {type: integer}
            remote-jitter-ms: {type: number, nullable: true}
            round-trip-ms: {type: number, nullable: true}
        counts: {$ref: "#/components/schemas/Counts"}
