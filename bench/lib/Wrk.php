<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use RuntimeException;
use ZM\Cache\Test\Process;

/** Loads an HTTP server with wrk. Every request must succeed. */
final class Wrk
{
    /** @return array{rate: float, p99: float} Requests a second, and the 99th percentile in milliseconds. */
    public static function load(Process $server, string $url, int $connections, int $seconds): array
    {
        $output = (new Process(['wrk', '-t1', "-c$connections", "-d$seconds", '--latency', $url]))->wait()->output();
        if (preg_match('/Non-2xx|Socket errors/', $output)) {
            throw new RuntimeException("requests failed:\n$output{$server->stdout()}{$server->stderr()}");
        }
        preg_match('~ 99% +([\d.]+)(us|ms|s).*Requests/sec: +([\d.]+)~s', $output, $match);
        return ['rate' => (float) $match[3], 'p99' => $match[1] * ['us' => 1e-3, 'ms' => 1.0, 's' => 1e3][$match[2]]];
    }
}
