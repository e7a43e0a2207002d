# promtool test rules metrics/alerts.test.yaml
# In each test gateway a has the fault, and the others come close to it. A sample is a minute.
rule_files: [alerts.yaml]
tests:
  - name: a failing scrape, but not a restart or another job
    interval: 1m
    input_series:
      - {series: 'up{instance="a", job="traugw"}', values: 1 0x9}
      - {series: 'up{instance="b", job="traugw"}', values: 1 1 0 0 1x5}
      - {series: 'up{instance="c", job="other"}', values: 0x9}
    alert_rule_test:
      - {alertname: TraugwDown, eval_time: 2m, exp_alerts: []}
      - alertname: TraugwDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, job: traugw}
            exp_annotations: {summary: a does not answer}

  - name: a target that has vanished, for an hour
    interval: 1m
    input_series:
      - {series: 'up{instance="a", job="traugw"}', values: 1 stale}
      - {series: 'up{instance="b", job="traugw"}', values: 1x70}
    alert_rule_test:
      - {alertname: TraugwDown, eval_time: 2m, exp_alerts: []}
      - alertname: TraugwDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, job: traugw}
            exp_annotations: {summary: a does not answer}
      - {alertname: TraugwDown, eval_time: 65m, exp_alerts: []}

  - name: a long drain
    interval: 1m
    input_series:
      - {series: 'traugw_draining{instance="a"}', values: 1x20}
      - {series: 'traugw_draining{instance="b"}', values: 1x5 0x15}
    alert_rule_test:
      - {alertname: TraugwDrainingLong, eval_time: 14m, exp_alerts: []}
      - alertname: TraugwDrainingLong
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: a has refused new calls for 15 minutes}

  - name: a failed reload that nobody repairs
    interval: 1m
    input_series:
      - {series: 'traugw_reload_failed{instance="a"}', values: 1x9}
      - {series: 'traugw_reload_failed{instance="b"}', values: 1 1 0x7}
    alert_rule_test:
      - {alertname: TraugwReloadFailed, eval_time: 4m, exp_alerts: []}
      - alertname: TraugwReloadFailed
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: a could not load its configuration}

  - name: the first refusal and a later one, but not those of a drain
    interval: 1m
    input_series:
      - {series: 'traugw_mgcp_commands_total{instance="a", verb="CRCX", code="403"}', values: _x12 1x20}
      - {series: 'traugw_mgcp_commands_total{instance="a", verb="DLCX", code="515"}', values: _x12 1x20}
      - {series: 'traugw_mgcp_commands_total{instance="a", verb="CRCX", code="534"}', values: 0x11 1x20}
      - {series: 'traugw_mgcp_commands_total{instance="a", verb="CRCX", code="200"}', values: 0+9x32}
      - {series: 'traugw_mgcp_commands_total{instance="b", verb="CRCX", code="501"}', values: _x12 1+1x20}
      - {series: 'traugw_draining{instance="a"}', values: 0x32}
      - {series: 'traugw_draining{instance="b"}', values: 0x11 1x20}
    alert_rule_test:
      - {alertname: TraugwCallsRefused, eval_time: 11m, exp_alerts: []}
      - alertname: TraugwCallsRefused
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, code: "403"}
            exp_annotations: {summary: a refuses calls with MGCP code 403}
          - exp_labels: {severity: warning, instance: a, code: "534"}
            exp_annotations: {summary: a refuses calls with MGCP code 534}
      - {alertname: TraugwCallsRefused, eval_time: 25m, exp_alerts: []}

  - name: few ports for the calls of all lines
    interval: 1m
    input_series:
      - {series: 'traugw_rtp_free_ports{instance="a"}', values: 9x9}
      - {series: 'traugw_calls{instance="a", line="1", codec="amr"}', values: 50x9}
      - {series: 'traugw_calls{instance="a", line="2", codec="fr"}', values: 50x9}
      - {series: 'traugw_rtp_free_ports{instance="b"}', values: 9x9}
      - {series: 'traugw_calls{instance="b", line="1", codec="amr"}', values: 80x9}
    alert_rule_test:
      - {alertname: TraugwRtpPortsLow, eval_time: 4m, exp_alerts: []}
      - alertname: TraugwRtpPortsLow
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: a has ports for only 9 more calls}

  - name: late ticks
    interval: 1m
    input_series:
      - {series: 'traugw_loop_lateness_seconds_bucket{instance="a", loop="0", le="0.02"}', values: 0+5880x15}
      - {series: 'traugw_loop_lateness_seconds_count{instance="a", loop="0"}', values: 0+6000x15}
      - {series: 'traugw_loop_lateness_seconds_bucket{instance="b", loop="0", le="0.02"}', values: 0+5970x15}
      - {series: 'traugw_loop_lateness_seconds_count{instance="b", loop="0"}', values: 0+6000x15}
    alert_rule_test:
      - {alertname: TraugwLoopLate, eval_time: 4m, exp_alerts: []}
      - alertname: TraugwLoopLate
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, loop: "0"}
            exp_annotations: {summary: Loop 0 of a often runs more than a frame late}

  - name: steady drops
    interval: 1m
    input_series:
      - {series: 'traugw_kernel_dropped_packets_total{instance="a"}', values: 0+120x15}
      - {series: 'traugw_kernel_dropped_packets_total{instance="b"}', values: 900+30x15}
    alert_rule_test:
      - {alertname: TraugwKernelDrops, eval_time: 4m, exp_alerts: []}
      - alertname: TraugwKernelDrops
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: The kernel drops UDP datagrams at a}

  - name: one internal error
    interval: 1m
    input_series:
      - {series: 'traugw_channel_events_total{instance="a", line="1", event="internal_error"}', values: 0 0 1x20}
      - {series: 'traugw_channel_events_total{instance="b", line="1", event="handover"}', values: 0+1x22}
    alert_rule_test:
      - {alertname: TraugwInternalError, eval_time: 1m, exp_alerts: []}
      - alertname: TraugwInternalError
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1", event: internal_error}
            exp_annotations: {summary: a met a bug on line 1}
      - {alertname: TraugwInternalError, eval_time: 20m, exp_alerts: []}

  - name: a bug outside any sub-slot
    interval: 1m
    input_series:
      - {series: 'traugw_internal_errors_total{instance="a"}', values: 0 0 1x3}
      - {series: 'traugw_internal_errors_total{instance="b"}', values: 1x5}
    alert_rule_test:
      - alertname: TraugwInternalError
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: a met a bug}

  - name: a tunnel that waits and then is silent
    interval: 1m
    input_series:
      - {series: 'traugw_tunnels{instance="a", line="1", state="waiting"}', values: 1 0x5}
      - {series: 'traugw_tunnels{instance="a", line="1", state="silent"}', values: 0 1x5}
      - {series: 'traugw_tunnels{instance="b", line="1", state="up"}', values: 1x6}
      - {series: 'traugw_tunnels{instance="b", line="1", state="silent"}', values: 0 1 1 0x3}
    alert_rule_test:
      - {alertname: TraugwTunnelDown, eval_time: 1m, exp_alerts: []}
      - alertname: TraugwTunnelDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, line: "1"}
            exp_annotations: {summary: A tunnel of line 1 brings nothing to a}

  - name: a bsc-link without its BSC that then goes away, but not a short restart
    interval: 1m
    input_series:
      - {series: 'traugw_signalling{instance="a", line="1", state="no_bsc"}', values: 1 0x3}
      - {series: 'traugw_signalling{instance="a", line="1", state="no_link"}', values: 0 1x3}
      - {series: 'traugw_signalling{instance="b", line="1", state="up"}', values: 1 0 1x2}
      - {series: 'traugw_signalling{instance="b", line="1", state="no_link"}', values: 0 1 0x2}
    alert_rule_test:
      - {alertname: TraugwSignallingDown, eval_time: 0m, exp_alerts: []}
      - alertname: TraugwSignallingDown
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, line: "1"}
            exp_annotations: {summary: The signalling of line 1 does not reach osmo-bsc from a}

  - name: lost sync that turns into an alarm
    interval: 1m
    input_series:
      - {series: 'traugw_subslots{instance="a", line="1", state="sync_lost"}', values: 1 0x8}
      - {series: 'traugw_subslots{instance="a", line="1", state="alarm"}', values: 0 1x8}
      - {series: 'traugw_subslots{instance="b", line="1", state="active"}', values: 8x9}
      - {series: 'traugw_subslots{instance="b", line="1", state="sync_lost"}', values: 1 0 1 0 1 1 0}
    alert_rule_test:
      - {alertname: TraugwSyncLost, eval_time: 4m, exp_alerts: []}
      - alertname: TraugwSyncLost
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1"}
            exp_annotations: {summary: Line 1 of a has sub-slots out of sync}

  - name: errors of all kinds, against the uplink alone
    interval: 1m
    input_series:
      - {series: 'traugw_frame_errors_total{instance="a", line="1", reason="crc"}', values: 0+30x20}
      - {series: 'traugw_frame_errors_total{instance="a", line="1", reason="sync"}', values: 0+30x20}
      - {series: 'traugw_frames_total{instance="a", line="1", direction="uplink", codec="amr"}', values: 0+3000x20}
      - {series: 'traugw_frames_total{instance="a", line="1", direction="downlink", codec="amr"}', values: 0+3000x20}
      - {series: 'traugw_frame_errors_total{instance="b", line="1", reason="crc"}', values: 0+15x20}
      - {series: 'traugw_frames_total{instance="b", line="1", direction="uplink", codec="amr"}', values: 0+3000x20}
    alert_rule_test:
      - {alertname: TraugwTerrestrialErrors, eval_time: 9m, exp_alerts: []}
      - alertname: TraugwTerrestrialErrors
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1"}
            exp_annotations: {summary: Line 1 of a damages 2% of its frames}

  - name: time alignment given up again and again
    interval: 1m
    input_series:
      - {series: 'traugw_channel_events_total{instance="a", line="1", event="time_alignment_abandoned"}', values: 0+1x10}
      - {series: 'traugw_channel_events_total{instance="b", line="1", event="time_alignment_abandoned"}', values: 0 1x9}
    alert_rule_test:
      - {alertname: TraugwTimeAlignmentAbandoned, eval_time: 2m, exp_alerts: []}
      - alertname: TraugwTimeAlignmentAbandoned
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1", event: time_alignment_abandoned}
            exp_annotations: {summary: Time alignment does not settle on line 1 of a}

  - name: loss in one direction
    interval: 1m
    input_series:
      - {series: 'traugw_rtp_lost_packets_total{instance="a", line="1", direction="downlink"}', values: 0+90x20}
      - {series: 'traugw_rtp_packets_total{instance="a", line="1", direction="downlink"}', values: 0+3000x20}
      - {series: 'traugw_rtp_lost_packets_total{instance="a", line="1", direction="uplink"}', values: 0+15x20}
      - {series: 'traugw_rtp_packets_total{instance="a", line="1", direction="uplink"}', values: 0+3000x20}
    alert_rule_test:
      - {alertname: TraugwRtpLoss, eval_time: 9m, exp_alerts: []}
      - alertname: TraugwRtpLoss
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1", direction: downlink}
            exp_annotations: {summary: Line 1 of a loses 3% of its downlink RTP}

  - name: a standby that is missed only where one is configured
    interval: 1m
    input_series:
      - {series: 'traugw_role{instance="a", role="active"}', values: 1x20}
      - {series: 'traugw_standbys{instance="a"}', values: 1x5 0x14}
      - {series: 'traugw_role{instance="b", role="active"}', values: 0x20}
      - {series: 'traugw_standbys{instance="b"}', values: 0x20}
    alert_rule_test:
      - {alertname: TraugwNoStandby, eval_time: 10m, exp_alerts: []}
      - alertname: TraugwNoStandby
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "a has no standby, so a crash or a restart would end its calls"}

  - name: broken calls that come and go, but not a single one, nor those of a silent tunnel
    interval: 1m
    input_series:
      - {series: 'traugw_call_problems{instance="a", line="1", reason="payload_format"}', values: 0x5 1 0 2 0 1 0 1 0 1}
      - {series: 'traugw_call_problems{instance="a", line="2", reason="no_rtp"}', values: 0x8 1 0x5}
      - {series: 'traugw_call_problems{instance="a", line="3", reason="tunnel_silent"}', values: 9x14}
      - {series: 'traugw_call_problems{instance="a", line="4", reason="bad_radio"}', values: 1x14}
    alert_rule_test:
      - {alertname: TraugwCallProblems, eval_time: 7m, exp_alerts: []}
      - alertname: TraugwCallProblems
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1", reason: payload_format}
            exp_annotations: {summary: Calls on line 1 of a have the problem payload_format}

  - name: a line that has a problem for most of the time
    interval: 1m
    input_series:
      - {series: 'traugw_line_problems{instance="a", line="1", reason="e1_down"}', values: 0x5 1x9}
      - {series: 'traugw_line_problems{instance="a", line="2", reason="tunnel_loss"}', values: 0x8 1 1 0x4}
      - {series: 'traugw_line_problems{instance="a", line="3", reason="tunnel_silent"}', values: 1x14}
      - {series: 'traugw_line_problems{instance="a", line="4", reason="e1_slips"}', values: 0x5 1x9}
    alert_rule_test:
      - {alertname: TraugwLineProblem, eval_time: 7m, exp_alerts: []}
      - alertname: TraugwLineProblem
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1", reason: e1_down}
            exp_annotations: {summary: Line 1 of a has the problem e1_down}
          - exp_labels: {severity: warning, instance: a, line: "4", reason: e1_slips}
            exp_annotations: {summary: Line 4 of a has the problem e1_slips}

  - name: a bad radio link in many of a line's calls, but not in a few of many, nor in its only one
    interval: 1m
    input_series:
      - {series: 'traugw_call_problems{instance="a", line="1", reason="bad_radio"}', values: 3x20}
      - {series: 'traugw_call_problems{instance="a", line="1", reason="no_radio"}', values: 1x20}
      - {series: 'traugw_calls{instance="a", line="1", codec="amr"}', values: 10x20}
      - {series: 'traugw_call_problems{instance="a", line="2", reason="bad_radio"}', values: 4x20}
      - {series: 'traugw_calls{instance="a", line="2", codec="amr"}', values: 100x20}
      - {series: 'traugw_call_problems{instance="a", line="3", reason="bad_radio"}', values: 1x20}
      - {series: 'traugw_calls{instance="a", line="3", codec="amr"}', values: 1x20}
    alert_rule_test:
      - {alertname: TraugwBadRadio, eval_time: 9m, exp_alerts: []}
      - alertname: TraugwBadRadio
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, line: "1"}
            exp_annotations: {summary: Many calls on line 1 of a have a bad radio link}
