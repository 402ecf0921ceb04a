import io.github.tailracehydro.tailrace.v1.*;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.util.List;

/** Optimises a synthetic case and prints the schedule. */
public final class Optimize {
  private static Series series(Double... values) {
    return Series.newBuilder().addAllValues(List.of(values)).build();
  }

  private static Case buildCase() {
    return Case.newBuilder()
        .setName("Synthetic dry season")
        .setHorizon(Horizon.newBuilder().setStart("2025-01-01").setStep(Step.STEP_MONTH).setPeriods(6))
        .addReservoirs(Reservoir.newBuilder()
            .setName("upper")
            .setLevelStorage(Curve.newBuilder().addAllX(List.of(10e6, 60e6, 150e6)).addAllY(List.of(100.0, 120.0, 135.0)))
            .setTailwaterM(80)
            .setDeadStorage(Storage.newBuilder().setVolumeM3(10e6))
            .setInitialStorage(Storage.newBuilder().setVolumeM3(90e6))
            .setMaxStorageM3(Series.newBuilder().setConstant(150e6))
            .setPlant(Plant.newBuilder().setCapacityKw(Series.newBuilder().setConstant(12000)).setCoefficient(8.5))
            .setPlanKwh(series(1.5e6, 1.5e6, 1.5e6, 2e6, 2.5e6, 3e6))
            .setInflowM3(series(8e6, 6e6, 7e6, 12e6, 25e6, 40e6))
            .addDemands(Demand.newBuilder().setName("irrigation").setAmountM3(series(9e6, 12e6, 29e6, 34e6, 16e6, 10e6))))
        .build();
  }

  private static Result optimize(ManagedChannel channel) {
    var headers = new Metadata();
    String token = System.getenv("TAILRACE_TOKEN");
    if (token != null) {
      headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
    }
    var responses = OptimizerServiceGrpc.newBlockingStub(channel)
        .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
        .optimize(OptimizeRequest.newBuilder().setCase(buildCase()).build());
    Result result = null;
    while (responses.hasNext()) {
      OptimizeResponse response = responses.next();
      if (response.hasProgress()) {
        System.err.printf("searching: %.0f%%%n", 100 * response.getProgress().getFraction());
      } else if (response.hasResult()) {
        result = response.getResult(); // the last one is final if the stream ends without an error
      }
    }
    return result;
  }

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: Optimize HOST:PORT");
      System.exit(2);
    }
    // Beyond loopback, leave out usePlaintext. Results can exceed the default limit of 4 MiB.
    ManagedChannel channel =
        ManagedChannelBuilder.forTarget(args[0]).usePlaintext().maxInboundMessageSize(Integer.MAX_VALUE).build();
    try {
      Run run = optimize(channel).getRuns(0);
      for (Period period : run.getReservoirs(0).getPeriodsList()) {
        System.out.printf(
            "%s  plan %.0f kWh  schedule %.0f kWh%n", period.getStart(), period.getPlanKwh(), period.getEnergyKwh());
      }
      System.out.println("deviation " + run.getDeviation());
    } catch (StatusRuntimeException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    } finally {
      channel.shutdownNow();
    }
  }
}
