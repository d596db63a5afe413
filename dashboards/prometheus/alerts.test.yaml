# promtool test rules alerts.test.yaml. The clock starts at 0, so a timestamp is seconds into the test.
rule_files: [alerts.yaml]
evaluation_interval: 1m

tests:
  - name: a shortfall that lasts is a ticket, and survives a move between instances
    interval: 1m
    input_series:
      - {series: 'tidemark_next_shortfall_timestamp_seconds{instance="a",stream="edge",epsilon="0.01"}', values: "+Inf+0x9 3600x20 stale"}
      - {series: 'tidemark_next_shortfall_timestamp_seconds{instance="b",stream="edge",epsilon="0.01"}', values: "_x30 3600x30 3660+60x10"}
      - {series: 'tidemark_next_shortfall_timestamp_seconds{instance="b",stream="edge",epsilon="0.001"}', values: "600x70"}
      - {series: 'tidemark_peak_outage_probability{stream="edge",horizon="1h",basis="time"}', values: "0.2x70"}
      - {series: 'tidemark_peak_outage_probability{stream="edge",horizon="1h",basis="arrival"}', values: "0.25x70"}
    alert_rule_test:
      - {eval_time: 15m, alertname: TidemarkShortfallPredicted, exp_alerts: []}
      - eval_time: 32m
        alertname: TidemarkShortfallPredicted
        exp_alerts:
          - exp_labels: {severity: warning, stream: edge}
            exp_annotations: &predicted
              summary: A stream is forecast to run short of capacity.
              description: The outage probability of edge is forecast to pass its target, and to peak at 25%.
              dashboard_url: http://localhost:8080/#stream=edge
              runbook_url: docs/alerts.md#tidemarkshortfallpredicted
      - {eval_time: 65m, alertname: TidemarkShortfallImminent, exp_alerts: []}

  - name: a likely overrun pages at once, with the chance, the time and what to add
    interval: 1m
    input_series:
      - {series: 'tidemark_overrun_probability{job="a",stream="edge",horizon="15m"}', values: "0.09x4 0.2537x5"}
      - {series: 'tidemark_overrun_probability{job="a",stream="edge",horizon="24h"}', values: "0.9x10"}
      - {series: 'tidemark_overrun_timestamp_seconds{job="a",stream="edge",horizon="15m"}', values: "720x10"}
      - {series: 'tidemark_capacity_peak_sessions{job="a",stream="edge",horizon="15m",epsilon="0.01"}', values: "840x10"}
      - {series: 'tidemark_capacity_peak_sessions{job="a",stream="edge",horizon="15m",epsilon="0.001"}', values: "900x10"}
      - {series: 'tidemark_capacity_provisioned_sessions{job="a",stream="edge"}', values: "500x10"}
      - {series: 'tidemark_capacity_provisioned_sessions{job="b",stream="edge"}', values: "700x10"}
      - {series: 'tidemark_overrun_probability{stream="a \"link\" & co",horizon="15m"}', values: "0x4 1x5"}
      - {series: 'tidemark_capacity_peak_bits_per_second{stream="a \"link\" & co",horizon="15m",epsilon="0.01"}', values: "11.5e9x10"}
      - {series: 'tidemark_capacity_provisioned_bits_per_second{stream="a \"link\" & co"}', values: "10e9x10"}
    alert_rule_test:
      - {eval_time: 4m, alertname: TidemarkShortfallImminent, exp_alerts: []}
      - eval_time: 5m
        alertname: TidemarkShortfallImminent
        exp_alerts:
          - exp_labels: {severity: critical, job: a, stream: edge}
            exp_annotations:
              summary: A stream may run out of capacity within 15 minutes.
              description: edge has a 25% chance of running out within 15 minutes, most likely around 00:12 UTC. Add capacity for 340 more sessions.
              dashboard_url: http://localhost:8080/#stream=edge
              runbook_url: docs/alerts.md#tidemarkshortfallimminent
          - exp_labels: {severity: critical, stream: a "link" & co}
            exp_annotations:
              summary: A stream may run out of capacity within 15 minutes.
              description: a "link" & co has a 100% chance of running out within 15 minutes. Add 1.5Gbit/s.
              dashboard_url: http://localhost:8080/#stream=a+%22link%22+%26+co
              runbook_url: docs/alerts.md#tidemarkshortfallimminent

  - name: a risk that comes and goes pages once, and ends 30 minutes after the last
    interval: 1m
    input_series:
      - {series: 'tidemark_overrun_probability{stream="edge",horizon="15m"}', values: "0.1x9 0x19 0.1x9 0x60"}
    promql_expr_test:
      # Each minute up to the 69th, without a break.
      - expr: sum(count_over_time(ALERTS{alertname="TidemarkShortfallImminent",alertstate="firing"}[2h]))
        eval_time: 90m
        exp_samples: [{labels: "{}", value: 70}]

  - name: a fleet that scales down at night and follows the morning's rise stays quiet
    interval: 1m
    input_series:
      - {series: 'tidemark_capacity_maximum_sessions{stream="edge"}', values: "2000x180"}
      - {series: 'tidemark_capacity_provisioned_sessions{stream="edge"}', values: "700-10x60 100x59 110+10x59"}
      - {series: 'tidemark_capacity_recommended_sessions{stream="edge",horizon="0s",epsilon="0.01"}', values: "680-10x60 80x59 90+10x59"}
      - {series: 'tidemark_capacity_recommended_sessions{stream="edge",horizon="24h",epsilon="0.01"}', values: "1500x180"}
      # All through the rise, the capacity of the moment would last for only 10 more minutes.
      - {series: 'tidemark_next_shortfall_timestamp_seconds{stream="edge",epsilon="0.01"}', values: "+Inf+0x119 7800+60x60"}
      - {series: 'tidemark_peak_outage_probability{stream="edge",horizon="24h",basis="time"}', values: "0.001x119 0.3x60"}
      - {series: 'tidemark_overrun_probability{stream="edge",horizon="15m"}', values: "0x120 0.9x59"}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[3h])', eval_time: 3h, exp_samples: []}

  - name: scaling that is stuck pages, and a need beyond its reach is a ticket
    interval: 1m
    input_series:
      - {series: 'tidemark_capacity_maximum_sessions{stream="edge"}', values: "2000x30"}
      - {series: 'tidemark_capacity_provisioned_sessions{stream="edge"}', values: "100x30"}
      - {series: 'tidemark_capacity_recommended_sessions{stream="edge",horizon="24h",epsilon="0.01"}', values: "1500x19 2100x10"}
      - {series: 'tidemark_next_shortfall_timestamp_seconds{stream="edge",epsilon="0.01"}', values: "1320x30"}
      - {series: 'tidemark_peak_outage_probability{stream="edge",horizon="24h",basis="time"}', values: "0.25x30"}
      - {series: 'tidemark_overrun_probability{stream="edge",horizon="15m"}', values: "0.5x30"}
    alert_rule_test:
      - {eval_time: 15m, alertname: TidemarkShortfallPredicted, exp_alerts: []}
      - eval_time: 10m
        alertname: TidemarkShortfallImminent
        exp_alerts:
          - exp_labels: {severity: critical, stream: edge}
            exp_annotations: &imminent
              summary: A stream may run out of capacity within 15 minutes.
              description: edge has a 50% chance of running out within 15 minutes.
              dashboard_url: http://localhost:8080/#stream=edge
              runbook_url: docs/alerts.md#tidemarkshortfallimminent
      - eval_time: 21m
        alertname: TidemarkShortfallPredicted
        exp_alerts: [{exp_labels: {severity: warning, stream: edge}, exp_annotations: *predicted}]

  - name: scaling that has reached its ceiling pages
    interval: 1m
    input_series:
      - {series: 'tidemark_capacity_maximum_sessions{stream="edge"}', values: "2000x10"}
      - {series: 'tidemark_capacity_provisioned_sessions{stream="edge"}', values: "1500+100x5 2000x4"}
      - {series: 'tidemark_overrun_probability{stream="edge",horizon="15m"}', values: "0 0.5x9"}
    alert_rule_test:
      - {eval_time: 4m, alertname: TidemarkShortfallImminent, exp_alerts: []}
      - eval_time: 5m
        alertname: TidemarkShortfallImminent
        exp_alerts: [{exp_labels: {severity: critical, stream: edge}, exp_annotations: *imminent}]

  - name: capacity that is short for 5 minutes is a ticket, and a brief lack isn't
    interval: 1m
    input_series:
      - {series: 'tidemark_capacity_provisioned_sessions{stream="edge"}', values: "500x20"}
      - {series: 'tidemark_capacity_recommended_sessions{stream="edge",horizon="0s",epsilon="0.01"}', values: "540x2 500x6 540x10"}
      - {series: 'tidemark_capacity_recommended_sessions{stream="edge",horizon="0s",epsilon="0.001"}', values: "600x20"}
      - {series: 'tidemark_capacity_recommended_sessions{stream="no-capacity-given",horizon="0s",epsilon="0.01"}', values: "600x20"}
      - {series: 'tidemark_capacity_provisioned_bits_per_second{stream="link"}', values: "1e9x20"}
      - {series: 'tidemark_capacity_recommended_bits_per_second{stream="link",horizon="0s",epsilon="0.01"}', values: "1e9x9 1.25e9x10"}
    alert_rule_test:
      - {eval_time: 9m, alertname: TidemarkCapacityShort, exp_alerts: []}
      - eval_time: 15m
        alertname: TidemarkCapacityShort
        exp_alerts:
          - exp_labels: {severity: warning, stream: link}
            exp_annotations:
              summary: A stream has less capacity than its risk target needs.
              description: link needs 250Mbit/s more to meet its target.
              dashboard_url: http://localhost:8080/#stream=link
              runbook_url: docs/alerts.md#tidemarkcapacityshort
          - exp_labels: {severity: warning, stream: edge}
            exp_annotations:
              summary: A stream has less capacity than its risk target needs.
              description: edge needs capacity for 40 more sessions to meet its target.
              dashboard_url: http://localhost:8080/#stream=edge
              runbook_url: docs/alerts.md#tidemarkcapacityshort

  - name: a silent stream is told from one that is learning, and from one that never gets a model
    interval: 1m
    input_series:
      - {series: 'tidemark_stream_ready{stream="silent"}', values: "1x24 0x105"}
      - {series: 'tidemark_last_observation_timestamp_seconds{stream="silent"}', values: "0+60x10 600x119"}
      - {series: 'tidemark_forecast_mean_bits_per_second{stream="silent",horizon="0s"}', values: "80x130"}
      - {series: 'tidemark_stream_ready{stream="learning"}', values: "0x59 1x70"}
      - {series: 'tidemark_last_observation_timestamp_seconds{stream="learning"}', values: "0+60x130"}
      - {series: 'tidemark_forecast_mean_sessions{stream="learning",horizon="0s"}', values: "_x60 80x70"}
      - {series: 'tidemark_stream_ready{stream="no-holding"}', values: "0x130"}
    alert_rule_test:
      - {eval_time: 28m, alertname: TidemarkStreamSilent, exp_alerts: []}
      - eval_time: 30m
        alertname: TidemarkStreamSilent
        exp_alerts:
          - exp_labels: {severity: warning, stream: silent}
            exp_annotations:
              summary: A stream's data has stopped.
              description: Nothing has come from silent for 20m 0s. Its forecasts now follow the calendar alone.
              runbook_url: docs/alerts.md#tidemarkstreamsilent
      - eval_time: 125m
        alertname: TidemarkStreamWithoutForecast
        exp_alerts:
          - exp_labels: {severity: warning, stream: no-holding}
            exp_annotations:
              summary: A stream has no forecast.
              description: no-holding has had no forecast for 2 hours, so no capacity alert can fire for it.
              runbook_url: docs/alerts.md#tidemarkstreamwithoutforecast

  - name: misses are judged against each epsilon, once there are enough of them
    interval: 5m
    input_series:
      - {series: 'tidemark_target_outage_probability{epsilon="0.01"}', values: "0.01x900"}
      - {series: 'tidemark_target_outage_probability{epsilon="0.001"}', values: "0.001x900"}
      - {series: 'tidemark_forecasts_checked_by_epsilon_total{stream="wrong",horizon="1h",epsilon="0.01"}', values: "0+5x900"}
      - {series: 'tidemark_forecasts_checked_by_epsilon_total{stream="wrong",horizon="1h",epsilon="0.001"}', values: "0+5x900"}
      - {series: 'tidemark_forecasts_missed_total{stream="wrong",horizon="1h",epsilon="0.01"}', values: "0+0.25x900"}
      - {series: 'tidemark_forecasts_missed_total{stream="wrong",horizon="1h",epsilon="0.001"}', values: "0+0.02x900"}
      - {series: 'tidemark_forecasts_checked_by_epsilon_total{stream="right",horizon="1h",epsilon="0.01"}', values: "0+5x900"}
      - {series: 'tidemark_forecasts_missed_total{stream="right",horizon="1h",epsilon="0.01"}', values: "0+0.1x900"}
    alert_rule_test:
      - {eval_time: 2d, alertname: TidemarkForecastsMissing, exp_alerts: []}
      - eval_time: 74h
        alertname: TidemarkForecastsMissing
        exp_alerts:
          - exp_labels: {severity: warning, stream: wrong, horizon: 1h, epsilon: "0.01"}
            exp_annotations:
              summary: A stream's forecasts are exceeded far more often than promised.
              description: In the last 3 days wrong exceeded 5% of the capacities forecast 1h ahead, against a target of 0.01.
              runbook_url: docs/alerts.md#tidemarkforecastsmissing

  - name: a query that keeps failing warns, and one that recovers doesn't
    interval: 1m
    input_series:
      - {series: 'tidemark_input_up{input="gateways"}', values: "1x4 0x15"}
      - {series: 'tidemark_input_up{input="links"}', values: "1x4 0x5 1 0x8"}
    alert_rule_test:
      - {eval_time: 14m, alertname: TidemarkInputFailing, exp_alerts: []}
      - eval_time: 15m
        alertname: TidemarkInputFailing
        exp_alerts:
          - exp_labels: {severity: warning, input: gateways}
            exp_annotations:
              summary: A polled query keeps failing.
              description: The query gateways has failed for 10 minutes, so its streams get no data.
              runbook_url: docs/alerts.md#tidemarkinputfailing

  - name: settings that stay wrong on any instance warn
    interval: 1m
    input_series:
      - {series: 'tidemark_settings_valid{job="tidemark",instance="a"}', values: "1x20"}
      - {series: 'tidemark_settings_valid{job="tidemark",instance="b"}', values: "0x2 1x6 0x10"}
    alert_rule_test:
      - {eval_time: 14m, alertname: TidemarkSettingsInvalid, exp_alerts: []}
      - eval_time: 15m
        alertname: TidemarkSettingsInvalid
        exp_alerts:
          - exp_labels: {severity: warning, job: tidemark}
            exp_annotations:
              summary: Tidemark's settings file is wrong.
              description: tidemark runs on its last good settings, and won't start with the present ones.
              runbook_url: docs/alerts.md#tidemarksettingsinvalid

  - name: lasting rejections warn, and one burst doesn't
    interval: 1m
    input_series:
      - {series: 'tidemark_records_rejected_total{reason="malformed"}', values: "0+6x30"}
      - {series: 'tidemark_records_rejected_total{reason="future"}', values: "0x2 500x27"}
    alert_rule_test:
      - eval_time: 20m
        alertname: TidemarkRecordsRejected
        exp_alerts:
          - exp_labels: {severity: warning, reason: malformed}
            exp_annotations:
              summary: Tidemark keeps rejecting records.
              description: About 60 records were rejected as "malformed" in the last 10 minutes.
              runbook_url: docs/alerts.md#tidemarkrecordsrejected

  - name: a plugin warns when it fails at the start or later, and then falls quiet
    interval: 1m
    input_series:
      - {series: 'tidemark_plugin_failures_total{plugin="erlang"}', values: "1x29 2x30"}
      - {series: 'tidemark_plugin_failures_total{plugin="bmap"}', values: "0x60"}
    alert_rule_test:
      - eval_time: 6m
        alertname: TidemarkPluginFailing
        exp_alerts: &failing
          - exp_labels: {severity: warning, plugin: erlang}
            exp_annotations:
              summary: A plugin is failing.
              description: The plugin erlang threw, hung or couldn't be loaded in the last 15 minutes.
              runbook_url: docs/alerts.md#tidemarkpluginfailing
      - {eval_time: 25m, alertname: TidemarkPluginFailing, exp_alerts: []}
      - {eval_time: 36m, alertname: TidemarkPluginFailing, exp_alerts: *failing}

  - name: a lasting delay warns, and catching up after a restart doesn't
    interval: 1m
    input_series:
      - {series: 'tidemark_forecast_delay_seconds{job="slow"}', values: "0+60x20"}
      - {series: 'tidemark_forecast_delay_seconds{job="restarted"}', values: "3600-600x5 1x14"}
    alert_rule_test:
      - eval_time: 16m
        alertname: TidemarkFallingBehind
        exp_alerts:
          - exp_labels: {severity: warning, job: slow}
            exp_annotations:
              summary: Tidemark's forecasts are behind the clock.
              description: The forecasts of slow are 16m 0s behind the clock.
              runbook_url: docs/alerts.md#tidemarkfallingbehind

  - name: an installation pages when no instance is ready or none answers, but not for one of two
    interval: 1m
    input_series:
      - {series: 'tidemark_service_ready{job="tidemark",instance="a"}', values: "1x4 0x14 1x4 stale"}
      - {series: 'tidemark_service_ready{job="tidemark",instance="b"}', values: "1x11 0x7 1x4 stale"}
    alert_rule_test:
      - {eval_time: 11m, alertname: TidemarkDown, exp_alerts: []}
      - eval_time: 18m
        alertname: TidemarkDown
        exp_alerts: &down
          - exp_labels: {severity: critical, job: tidemark}
            exp_annotations:
              summary: No Tidemark instance is working.
              description: No instance of tidemark is ready and scraped, so capacity alerts can't be trusted.
              runbook_url: docs/alerts.md#tidemarkdown
      - {eval_time: 22m, alertname: TidemarkDown, exp_alerts: []}
      - {eval_time: 31m, alertname: TidemarkDown, exp_alerts: *down}
