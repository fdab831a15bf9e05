# Prometheus alert rules. They expect a scrape job named "indaba" with both services as targets.
groups:
  - name: indaba
    rules:
      - alert: IndabaDown
        expr: up{job="indaba"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer"
      - alert: IndabaUnhealthy
        expr: indaba_healthy == 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} reports a problem; its /healthz says which"
      - alert: IndabaLagging
        expr: indaba_lag_events{service="ingest"} > 2
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The learner is {{ $value }} events behind"
      - alert: IndabaHalted
        expr: indaba_account_halted == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The paper account is not trading"
      - alert: IndabaFlattenStalled
        expr: indaba_account_flatten_stalled == 1
        labels: {severity: critical}
        annotations:
          summary: "A flatten cannot finish, for want of volume; indabad status names the stocks"
      - alert: IndabaStuckPosition
        expr: indaba_account_stuck_positions > 0
        labels: {severity: warning}
        annotations:
          summary: "The paper account holds {{ $value }} positions that the market gives no chance to close"
      - alert: IndabaRuined
        expr: indaba_account_ruined == 1
        labels: {severity: critical}
        annotations:
          summary: "The paper account has lost all its equity; indabad status gives the day"
      - alert: IndabaLosingMessages
        expr: increase(indaba_gaps_total[1h]) > 5
        labels: {severity: warning}
        annotations:
          summary: "The learner keeps having to fetch events that it missed"
      - alert: IndabaStrangeClients
        expr: >
          increase(indaba_refused_clients_total[15m]) + increase(indaba_malformed_messages_total[15m])
          + increase(indaba_oversized_messages_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} is refusing clients or dropping their messages"
