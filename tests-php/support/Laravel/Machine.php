<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Laravel;

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Php;

/** A PHP-FPM with a table of its own, whose every request boots an application. */
final class Machine
{
    private const PAGE = <<<'PHP'
        use Illuminate\Support\Facades\Cache;
        require %s;
        $app = ZM\Cache\Test\Laravel::application(%s, %s);
        echo json_encode((function () use ($app) { %s })());
        PHP;

    private readonly Fpm $fpm;
    private readonly string $base;

    /**
     * @param array<string, mixed> $config
     * @param array<string, mixed> $ini
     */
    public function __construct(private readonly array $config, array $ini = [])
    {
        $ini += ['extension' => ['ctype', 'mbstring', 'igbinary', 'redis'], 'error_log' => '/dev/null'];
        $this->fpm = new Fpm($ini + Php::opcache(), workers: 1, pool: ['clear_env' => 'no']);
        $this->base = Laravel::install();
    }

    /**
     * Runs a function's body, which has `$app` and `Cache`, and does not wait for its result.
     *
     * @param array<string, mixed> $query
     */
    public function send(string $body, array $query = []): FastCgiRequest
    {
        $given = [dirname(__DIR__) . '/autoload.php', $this->config, $this->base];
        $literals = array_map(static fn (mixed $value): string => var_export($value, true), $given);
        return $this->fpm->send($this->fpm->page(vsprintf(self::PAGE, [...$literals, $body])), $query);
    }

    /** @param array<string, mixed> $query */
    public function run(string $body, array $query = []): mixed
    {
        return $this->send($body, $query)->response()->json();
    }
}
