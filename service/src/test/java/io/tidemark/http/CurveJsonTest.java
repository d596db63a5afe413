package io.tidemark.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.engine.overrun.TailQuantiles;
import io.tidemark.web.Json;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CurveJsonTest {
  @Property(tries = 200, seed = "1")
  void aParserReadsBackEveryFigure(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    boolean arrivals = random.nextBoolean();
    Instant at = Instant.ofEpochSecond(random.nextInt(), random.nextInt(4) == 0 ? 500_000_000 : 0);
    double mean = Math.exp(30 * random.nextGaussian());
    double chance = Math.pow(random.nextDouble(), 20);
    ForecastPoint point =
        new ForecastPoint(
            at,
            mean,
            0.25,
            3e9 + 0.5,
            List.of(new ForecastPoint.Required(1e-4, 7, 8.5)),
            Optional.of(new ForecastPoint.Outage(9, chance, 1)),
            TailQuantiles.of(mean, risk -> 1),
            OptionalDouble.of(Double.POSITIVE_INFINITY),
            OptionalDouble.empty(),
            OptionalDouble.empty());

    byte[] json =
        Json.bytes(CurveJson.of(List.of(point, point), arrivals, time -> OptionalDouble.of(6)));

    String expected =
        """
        {"at": "%s", "mean": %s, "low": 0.25, "high": 3000000001, "capacity": [{"epsilon": 1e-4, "time": 7 %s}],
         "provisioned": 6, "outage": {"capacity": 9, "time": %s %s}, "meanWaiting": "Infinity"}
        """
            .formatted(
                at,
                mean,
                arrivals ? ", \"arrival\": 8.5" : "",
                chance,
                arrivals ? ", \"arrival\": 1.0" : "");
    ObjectMapper parser = new ObjectMapper();
    assertThat(parser.readTree(json))
        .isEqualTo(parser.readTree("[" + expected + "," + expected + "]"));
  }
}
