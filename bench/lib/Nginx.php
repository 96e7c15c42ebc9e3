<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Loopback;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\TempDir;

/** nginx on a loopback port in front of an FPM, and wrk to load it. */
final class Nginx
{
    private readonly string $address;
    private readonly Process $process;

    public function __construct(Fpm $fpm)
    {
        $folder = TempDir::create();
        $this->address = '127.0.0.1:' . Loopback::freePort();
        $temporary = implode(array_map(
            static fn (string $kind): string => "{$kind}_temp_path $folder;",
            ['client_body', 'fastcgi', 'proxy', 'scgi', 'uwsgi'],
        ));
        file_put_contents("$folder/nginx.conf", <<<CONF
            daemon off;
            master_process off;
            pid $folder/nginx.pid;
            events {}
            http {
                access_log off;
                $temporary
                server {
                    listen $this->address;
                    location / {
                        fastcgi_pass unix:$fpm->socket;
                        fastcgi_param REQUEST_METHOD GET;
                        fastcgi_param SCRIPT_FILENAME $fpm->folder\$uri;
                    }
                }
            }
            CONF);
        $this->process = new Process(['nginx', '-e', 'stderr', '-p', $folder, '-c', "$folder/nginx.conf"]);
        $this->process->waitUntil(static fn (): bool => is_file("$folder/nginx.pid"), 'nginx listened');
    }

    /**
     * @param string $script From the FPM's `page()`.
     * @return array{rate: float, p99: float} Requests a second, and the 99th percentile in milliseconds.
     */
    public function load(string $script, int $connections, int $seconds): array
    {
        return Wrk::load($this->process, "http://$this->address/" . basename($script), $connections, $seconds);
    }
}
