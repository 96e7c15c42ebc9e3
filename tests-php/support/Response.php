<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

final class Response
{
    public readonly int $status;
    public readonly string $headers;
    public readonly string $body;

    /**
     * @param string $stderr What PHP logged during the request.
     * @param bool $complete False when the connection closed early, as it does when a worker dies.
     */
    public function __construct(string $stdout, public readonly string $stderr, public readonly bool $complete)
    {
        [$this->headers, $this->body] = explode("\r\n\r\n", $stdout, 2) + ['', ''];
        $this->status = preg_match('/^Status: (\d+)/m', $this->headers, $match) ? (int) $match[1] : 200;
    }

    /** The body of a request that must have succeeded. */
    public function text(): string
    {
        if (!$this->complete || $this->status !== 200) {
            $fault = $this->complete ? "status $this->status" : 'no whole response';
            throw new RuntimeException("a request got $fault:\n$this->body$this->stderr");
        }
        return $this->body;
    }

    public function json(): mixed
    {
        $value = json_decode($this->text(), true);
        return json_last_error() === JSON_ERROR_NONE ? $value : throw new RuntimeException("not JSON: $this->body");
    }
}
