# shellcheck shell=bash
# Starts the JVM. The checkout's ./tidemark and the release's bin/tidemark both source this file.

fail() {
  echo "tidemark: $*" >&2
  exit 1
}

# Sets $java to the Java that JAVA_HOME or else the PATH names, if it is new enough.
find_java() {
  local advice="install a JDK of version 17 or later, and put it on the PATH or in JAVA_HOME"
  if [ -n "${JAVA_HOME:-}" ]; then
    java=$JAVA_HOME/bin/java
    [ -x "$java" ] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java; $advice"
  else
    java=$(command -v java) || fail "found no Java; $advice"
  fi

  # The release file saves starting a JVM just to ask. Version managers' shims have none.
  local release version pattern='(JAVA_VERSION=|version )"(1\.)?([0-9]+)'
  resolve "$java"
  # shellcheck disable=SC2154 # resolve sets it
  release=${resolved%/bin/java}/release
  if [ -f "$release" ]; then read -rd '' version <"$release" || true; else version=$("$java" -version 2>&1 || true); fi
  [[ $version =~ $pattern ]] || fail "$java doesn't run; $advice"
  [ "${BASH_REMATCH[3]}" -ge 17 ] || fail "$java is Java ${BASH_REMATCH[3]}; $advice"
}

# launch JAR PLUGIN_FOLDER ARGUMENT...
launch() {
  local jar=$1 plugins=$2
  shift 2

  # The JVM would write its own warnings into the results, on standard output.
  local flags=(-Xlog:disable -Xlog:all=warning:stderr -XX:+DisplayVMOutputToStderr)
  # With its default appetite for inlining, the compiler takes half of a replay's processor time,
  # and as much in a service's first minutes.
  local collector frugal=(-XX:FreqInlineSize=50 -XX:InlineSmallCode=400 -XX:MaxInlineLevel=5 -XX:LoopOptsCount=5 -XX:LoopUnrollLimit=0)
  case ${1:-} in
    serve | demo)
      # What outlives one collection is the streams' state. It may fill most of the heap, and is
      # renewed each minute, so G1 would spend three times as long on marking it.
      collector=(-XX:+UseParallelGC -XX:NewRatio=9 -XX:MinSurvivorRatio=16 -XX:InitialSurvivorRatio=16 -XX:MaxTenuringThreshold=1)
      # RocksDB and Netty need room outside the heap. A restart is safer than limping on.
      flags+=(-XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError "${frugal[@]}")
      # Each minute reads gigabytes of streams, which with small pages mostly misses the TLB.
      ! grep -qsF '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled || flags+=(-XX:+UseTransparentHugePages)
      ;;
    replay | plan | fit | feed)
      collector=(-XX:+UseParallelGC)
      # The engine's short loops don't repay the time that these optimisations take.
      flags+=(-XX:MaxRAMPercentage=50 "${frugal[@]}" -XX:-LoopUnswitching -XX:-PartialPeelLoop -XX:-UseLoopPredicate
        -XX:-RangeCheckElimination -XX:-SplitIfBlocks -XX:-UseSuperWord -XX:-OptoRegScheduling)
      # A small young generation stays in the cache, and isn't paged in again and again.
      flags+=(-XX:NewSize=32m -XX:MaxNewSize=96m)
      ;;
    *)
      collector=(-XX:+UseSerialGC)
      flags+=(-XX:MaxRAMPercentage=50 -XX:-UsePerfData)
      # A short run ends before the optimising compiler pays, and a long one hardly notices its later start.
      flags+=(-XX:CompileThresholdScaling=2 -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=6000
        -XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=400000)
      # For a small file it would never start, so nothing need be profiled for it.
      if [[ $# -eq 2 && $1 == inspect && -f $2 ]] && (($(wc -c 2>/dev/null <"$2" || echo 0) < 250000)); then
        flags+=(-XX:TieredStopAtLevel=1)
      fi
      ;;
  esac
  [[ "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" == *+Use*GC* ]] || flags+=("${collector[@]}")

  # The JVM ignores an archive that another JDK or an earlier build made.
  [ ! -s "${jar%.jar}.jsa" ] || flags+=("-XX:SharedArchiveFile=${jar%.jar}.jsa" '-Xlog:cds*=off:stderr')

  # Left in the environment, TIDEMARK_PLUGINS would be read as a setting.
  if [ -n "${TIDEMARK_PLUGINS:-}" ] || [ -d "$plugins" ]; then
    flags+=("-Dio.tidemark.pluginFolder=${TIDEMARK_PLUGINS:-$plugins}")
  fi
  unset TIDEMARK_PLUGINS

  # In the C locale, as under cron and in containers, Java can't open a file named "Köln.csv".
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX) [[ $OSTYPE == darwin* ]] || export LC_ALL=C.UTF-8 ;;
  esac

  # Kafka loads a login library, such as Amazon's for IAM, from the class path.
  local main=(-jar "$jar")
  [ -z "${TIDEMARK_CLASSPATH:-}" ] || main=(-cp "$jar:$TIDEMARK_CLASSPATH" io.tidemark.cli.Tidemark)

  set -f
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words
  exec "$java" "${flags[@]}" ${JAVA_OPTS:-} "${main[@]}" "$@"
}
