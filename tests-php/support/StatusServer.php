<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** `zm-cache serve` on a free port, and a client for it that keeps its cookie. */
final class StatusServer
{
    public readonly string $url;
    public readonly string $password;
    public readonly Process $process;
    public string $cookie = '';

    /** @param array<string, mixed> $ini As for `Php`, with `zm_cache.shm_path`. */
    public function __construct(array $ini)
    {
        $port = Loopback::freePort();
        $this->url = "http://127.0.0.1:$port/";
        $this->process = Php::startFile(dirname(__DIR__, 2) . '/bin/zm-cache', $ini, ['serve', "--port=$port"]);
        $this->process->waitUntil(fn (): bool => str_contains($this->process->stderr(), 'started'), 'it listened');
        $this->password = preg_match('/^Password: (.*)/m', $this->process->stdout(), $match) ? $match[1] : '';
    }

    public function signIn(): void
    {
        $headers = $this->request('', ['action' => 'sign-in', 'password' => $this->password])->headers;
        $this->cookie = preg_match('/^Set-Cookie: ([^;]*)/m', $headers, $match) ? $match[1] : '';
    }

    /** @param ?array<string, mixed> $form Makes it a POST. */
    public function request(string $address = '', ?array $form = null): Response
    {
        $stream = fopen($this->url . $address, 'r', context: stream_context_create(['http' => [
            'method' => $form === null ? 'GET' : 'POST',
            'header' => ["Cookie: $this->cookie", 'Content-Type: application/x-www-form-urlencoded'],
            'content' => http_build_query($form ?? []),
            'ignore_errors' => true,
            'follow_location' => false,
        ]]));
        $lines = stream_get_meta_data($stream)['wrapper_data'];
        $headers = preg_replace('~^HTTP/\S+~', 'Status:', implode("\r\n", $lines));
        return new Response("$headers\r\n\r\n" . stream_get_contents($stream), '', true);
    }
}
