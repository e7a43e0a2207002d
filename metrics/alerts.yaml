# docs/alerts.md says what to do about each alert. The gateways must be scraped as job "traugw".
groups:
  - name: traugw-service
    rules:
      - alert: TraugwDown
        # A pod that is gone has no `up` at all.
        expr: up{job="traugw"} == 0 or (max_over_time(up{job="traugw"}[1h]) unless up{job="traugw"})
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} does not answer"}

      - alert: TraugwDrainingLong
        expr: traugw_draining == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} has refused new calls for 15 minutes"}

      - alert: TraugwNoStandby
        expr: traugw_standbys == 0 and ignoring (role) traugw_role{role="active"} == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} has no standby, so a crash or a restart would end its calls"}

      - alert: TraugwReloadFailed
        expr: traugw_reload_failed == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} could not load its configuration"}

      - alert: TraugwCallsRefused
        # A code's series starts at 1, which increase() does not see.
        expr: |
          sum without (verb) (
            increase(traugw_mgcp_commands_total{verb="CRCX", code=~"[45].."}[10m]) > 0
            or (traugw_mgcp_commands_total{verb="CRCX", code=~"[45].."} unless traugw_mgcp_commands_total offset 10m)
          )
          unless ignoring (code) max_over_time(traugw_draining[10m]) == 1
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} refuses calls with MGCP code {{ $labels.code }}"}

      - alert: TraugwRtpPortsLow
        expr: traugw_rtp_free_ports < 0.1 * sum without (line, codec) (traugw_calls)
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} has ports for only {{ $value }} more calls"}

      - alert: TraugwLoopLate
        expr: |
          sum without (le) (rate(traugw_loop_lateness_seconds_bucket{le="0.02"}[5m]))
          / rate(traugw_loop_lateness_seconds_count[5m]) < 0.99
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Loop {{ $labels.loop }} of {{ $labels.instance }} often runs more than a frame late"}

      - alert: TraugwKernelDrops
        expr: rate(traugw_kernel_dropped_packets_total[5m]) > 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The kernel drops UDP datagrams at {{ $labels.instance }}"}

      - alert: TraugwInternalError
        expr: |
          increase(traugw_channel_events_total{event="internal_error"}[15m]) > 0
          or on (instance) increase(traugw_internal_errors_total[15m]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} met a bug{{ with $labels.line }} on line {{ . }}{{ end }}"}

  - name: traugw-lines
    rules:
      - alert: TraugwTunnelDown
        expr: sum without (state) (traugw_tunnels{state!="up"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "A tunnel of line {{ $labels.line }} brings nothing to {{ $labels.instance }}"}

      - alert: TraugwSignallingDown
        expr: sum without (state) (traugw_signalling{state!="up"}) > 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The signalling of line {{ $labels.line }} does not reach osmo-bsc from {{ $labels.instance }}"}

      - alert: TraugwLineProblem
        # A tunnel or a signalling link that is down has an alert of its own.
        expr: avg_over_time(traugw_line_problems{reason=~"e1_.*|tunnel_remote_loss|tunnel_loss"}[5m]) > 0.5
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "Line {{ $labels.line }} of {{ $labels.instance }} has the problem {{ $labels.reason }}"}

      - alert: TraugwCallProblems
        # People hang up on a broken call and try again, so no one call lasts. The line's alerts cover its tunnel.
        expr: avg_over_time(traugw_call_problems{reason!~"tunnel_.*|.*_radio"}[5m]) > 0.2
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "Calls on line {{ $labels.line }} of {{ $labels.instance }} have the problem {{ $labels.reason }}"}

      - alert: TraugwBadRadio
        # Every cell has a mobile at its edge, so it takes several calls, and a large share of them.
        expr: |
          sum without (reason) (avg_over_time(traugw_call_problems{reason=~".*_radio"}[10m])) > 2
          > 0.25 * sum without (codec) (avg_over_time(traugw_calls[10m]))
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Many calls on line {{ $labels.line }} of {{ $labels.instance }} have a bad radio link"}

      - alert: TraugwSyncLost
        expr: sum without (state) (traugw_subslots{state=~"sync_lost|alarm"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Line {{ $labels.line }} of {{ $labels.instance }} has sub-slots out of sync"}

      - alert: TraugwTerrestrialErrors
        expr: |
          sum without (reason) (rate(traugw_frame_errors_total[5m]))
          / sum without (direction, codec) (rate(traugw_frames_total{direction="uplink"}[5m])) > 0.01
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Line {{ $labels.line }} of {{ $labels.instance }} damages {{ $value | humanizePercentage }} of its frames"

      - alert: TraugwTimeAlignmentAbandoned
        expr: increase(traugw_channel_events_total{event="time_alignment_abandoned"}[30m]) > 3
        labels: {severity: warning}
        annotations: {summary: "Time alignment does not settle on line {{ $labels.line }} of {{ $labels.instance }}"}

      - alert: TraugwRtpLoss
        expr: rate(traugw_rtp_lost_packets_total[5m]) / rate(traugw_rtp_packets_total[5m]) > 0.01
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Line {{ $labels.line }} of {{ $labels.instance }} loses {{ $value | humanizePercentage }} of its {{ $labels.direction }} RTP"
