# Tidemark's alert rules. docs/alerts.md has the runbook, and alerts.test.yaml the unit tests.
#
# Every rule drops the instance label, so that an alert carries on when its stream moves to another
# instance. A shortfall is judged at the stream's largest epsilon. The rules name only the horizons
# 0s and 15m, which are exported whatever the settings say.
groups:
  - name: tidemark-capacity
    rules:
      - alert: TidemarkShortfallImminent
        # `tidemark replay` shows what other chances than 0.1 would have done on your traffic.
        # A fleet that is scaling up, and has room to go on, needs no one to be paged.
        expr: |
          max by (namespace, job, stream) (tidemark_overrun_probability{horizon="15m"}) >= 0.1
          unless (
            max by (namespace, job, stream) (tidemark_capacity_provisioned_sessions or tidemark_capacity_provisioned_bits_per_second)
            > min by (namespace, job, stream) (
              min_over_time(tidemark_capacity_provisioned_sessions[15m]) or min_over_time(tidemark_capacity_provisioned_bits_per_second[15m])
            )
            < max by (namespace, job, stream) (tidemark_capacity_maximum_sessions or tidemark_capacity_maximum_bits_per_second)
          )
        # One page for one episode: a load near the capacity takes the chance up and down many times.
        keep_firing_for: 30m
        labels:
          severity: critical
        annotations:
          summary: A stream may run out of capacity within 15 minutes.
          description: >-
            {{- $stream := printf "namespace=%q, job=%q, stream=%q" $labels.namespace $labels.job $labels.stream }}
            {{- $lack := "min(max by (epsilon) (tidemark_capacity_peak_%[1]s{%[2]s, horizon='15m'})) - max(tidemark_capacity_provisioned_%[1]s{%[2]s}) > 0" }}
            {{- $labels.stream }} has a {{ $value | printf "%.2g" | humanizePercentage }} chance of running out within 15 minutes
            {{- range printf "min(tidemark_overrun_timestamp_seconds{%s, horizon='15m'})" $stream | query }}, most likely around {{ (toTime .Value).Format "15:04 MST" }}{{ end }}.
            {{- range printf $lack "sessions" $stream | printf "ceil(%s)" | query }} Add capacity for {{ printf "%.0f" .Value }} more sessions.{{ end }}
            {{- range printf $lack "bits_per_second" $stream | query }} Add {{ humanize .Value }}bit/s.{{ end }}
          dashboard_url: http://localhost:8080/#stream={{ $labels.stream | urlquery }}
          runbook_url: docs/alerts.md#tidemarkshortfallimminent

      - alert: TidemarkCapacityShort
        expr: |
          min by (namespace, job, stream) (
            tidemark_capacity_recommended_sessions{horizon="0s"} or tidemark_capacity_recommended_bits_per_second{horizon="0s"}
          )
          - max by (namespace, job, stream) (tidemark_capacity_provisioned_sessions or tidemark_capacity_provisioned_bits_per_second)
          > 0
        for: 5m
        keep_firing_for: 15m
        labels:
          severity: warning
        annotations:
          summary: A stream has less capacity than its risk target needs.
          description: >-
            {{ $labels.stream }} needs
            {{ if printf "tidemark_capacity_provisioned_bits_per_second{namespace=%q, job=%q, stream=%q}" $labels.namespace $labels.job $labels.stream | query -}}
            {{ humanize $value }}bit/s more{{ else }}capacity for {{ printf "%.0f" $value }} more sessions{{ end }} to meet its target.
          dashboard_url: http://localhost:8080/#stream={{ $labels.stream | urlquery }}
          runbook_url: docs/alerts.md#tidemarkcapacityshort

      - alert: TidemarkShortfallPredicted
        # "Every forecast of the last 10 minutes" steadies the alert as "for" would, but doesn't
        # start again when Prometheus does. Scaling that can cover the whole need keeps it quiet.
        expr: |
          max by (namespace, job, stream) (tidemark_peak_outage_probability)
          and
            max by (namespace, job, stream) (max_over_time(tidemark_next_shortfall_timestamp_seconds[10m])) < +Inf
          unless
            max by (namespace, job, stream) (tidemark_capacity_maximum_sessions or tidemark_capacity_maximum_bits_per_second)
            >= min by (namespace, job, stream) (
              max by (namespace, job, stream, epsilon) (tidemark_capacity_recommended_sessions or tidemark_capacity_recommended_bits_per_second)
            )
        labels:
          severity: warning
        annotations:
          summary: A stream is forecast to run short of capacity.
          description: >-
            The outage probability of {{ $labels.stream }} is forecast to pass its target, and to
            peak at {{ $value | humanizePercentage }}.
          dashboard_url: http://localhost:8080/#stream={{ $labels.stream | urlquery }}
          runbook_url: docs/alerts.md#tidemarkshortfallpredicted

  - name: tidemark-forecasts
    rules:
      - alert: TidemarkStreamSilent
        expr: |
          time() - max by (namespace, job, stream) (tidemark_last_observation_timestamp_seconds)
          and max by (namespace, job, stream) (tidemark_stream_ready) == 0
          and max by (namespace, job, stream) (tidemark_forecast_mean_sessions or tidemark_forecast_mean_bits_per_second)
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A stream's data has stopped.
          description: >-
            Nothing has come from {{ $labels.stream }} for {{ $value | humanizeDuration }}. Its
            forecasts now follow the calendar alone.
          runbook_url: docs/alerts.md#tidemarkstreamsilent

      - alert: TidemarkStreamWithoutForecast
        # A new stream needs an hour of data for its first model.
        expr: |
          max by (namespace, job, stream) (tidemark_stream_ready) == 0
          unless max by (namespace, job, stream) (tidemark_forecast_mean_sessions or tidemark_forecast_mean_bits_per_second)
        for: 2h
        labels:
          severity: warning
        annotations:
          summary: A stream has no forecast.
          description: "{{ $labels.stream }} has had no forecast for 2 hours, so no capacity alert can fire for it."
          runbook_url: docs/alerts.md#tidemarkstreamwithoutforecast

      - alert: TidemarkForecastsMissing
        # Misses come in runs, so it takes days to tell. The counters are part of a stream's state
        # and survive restarts, which lets two samples stand in for a costly increase() over days.
        expr: |
          (
            (
              max by (namespace, job, stream, horizon, epsilon) (tidemark_forecasts_missed_total)
              - max by (namespace, job, stream, horizon, epsilon) (tidemark_forecasts_missed_total offset 3d)
            ) >= 30
          )
          / (
            max by (namespace, job, stream, horizon, epsilon) (tidemark_forecasts_checked_by_epsilon_total)
            - max by (namespace, job, stream, horizon, epsilon) (tidemark_forecasts_checked_by_epsilon_total offset 3d)
          )
          > on (namespace, job, epsilon) group_left ()
          3 * max by (namespace, job, epsilon) (tidemark_target_outage_probability)
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: A stream's forecasts are exceeded far more often than promised.
          description: >-
            In the last 3 days {{ $labels.stream }} exceeded {{ $value | humanizePercentage }} of the
            capacities forecast {{ $labels.horizon }} ahead, against a target of {{ $labels.epsilon }}.
          runbook_url: docs/alerts.md#tidemarkforecastsmissing

  - name: tidemark-service
    rules:
      - alert: TidemarkRecordsRejected
        expr: sum by (namespace, job, reason) (increase(tidemark_records_rejected_total[10m])) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Tidemark keeps rejecting records.
          description: >-
            About {{ $value | printf "%.0f" }} records were rejected as "{{ $labels.reason }}" in
            the last 10 minutes.
          runbook_url: docs/alerts.md#tidemarkrecordsrejected

      - alert: TidemarkPluginFailing
        # A plugin that can't be loaded has failed before the first scrape, which increase() misses.
        expr: |
          sum by (namespace, job, plugin) (
            (tidemark_plugin_failures_total unless tidemark_plugin_failures_total offset 15m)
            or increase(tidemark_plugin_failures_total[15m])
          ) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A plugin is failing.
          description: The plugin {{ $labels.plugin }} threw, hung or couldn't be loaded in the last 15 minutes.
          runbook_url: docs/alerts.md#tidemarkpluginfailing

      - alert: TidemarkInputFailing
        expr: max by (namespace, job, input) (tidemark_input_up) == 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A polled query keeps failing.
          description: The query {{ $labels.input }} has failed for 10 minutes, so its streams get no data.
          runbook_url: docs/alerts.md#tidemarkinputfailing

      - alert: TidemarkSettingsInvalid
        expr: min by (namespace, job) (tidemark_settings_valid) == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Tidemark's settings file is wrong.
          description: "{{ $labels.job }} runs on its last good settings, and won't start with the present ones."
          runbook_url: docs/alerts.md#tidemarksettingsinvalid

      - alert: TidemarkFallingBehind
        expr: max by (namespace, job) (tidemark_forecast_delay_seconds) > 5 * 60
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Tidemark's forecasts are behind the clock.
          description: The forecasts of {{ $labels.job }} are {{ $value | humanizeDuration }} behind the clock.
          runbook_url: docs/alerts.md#tidemarkfallingbehind

      - alert: TidemarkDown
        expr: |
          max by (namespace, job) (tidemark_service_ready) == 0
          or (
            max by (namespace, job) (max_over_time(tidemark_service_ready[1d]))
            unless max by (namespace, job) (tidemark_service_ready)
          )
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No Tidemark instance is working.
          description: No instance of {{ $labels.job }} is ready and scraped, so capacity alerts can't be trusted.
          runbook_url: docs/alerts.md#tidemarkdown
