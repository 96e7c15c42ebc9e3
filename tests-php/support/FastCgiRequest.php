<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

/** A GET request, sent on construction over a connection of its own. */
final class FastCgiRequest
{
    private const BEGIN_REQUEST = 1;
    private const END_REQUEST = 3;
    private const PARAMS = 4;
    private const STDIN = 5;
    private const STDOUT = 6;
    private const STDERR = 7;
    private const RESPONDER = 1;
    private const HEADER_BYTES = 8;

    /** @var resource */
    private $connection;
    private string $unparsed = '';
    /** @var array<int, string> What has arrived, by record type. */
    private array $received = [self::STDOUT => '', self::STDERR => ''];
    private ?Response $response = null;

    /** @param array<string, mixed> $query */
    public function __construct(string $socket, string $script, array $query = [])
    {
        $this->connection = @stream_socket_client("unix://$socket", $code, $reason)
            ?: throw new RuntimeException("cannot connect to $socket: $reason");
        $params = '';
        $variables = ['REQUEST_METHOD' => 'GET', 'SCRIPT_FILENAME' => $script];
        foreach ($variables + ['QUERY_STRING' => http_build_query($query)] as $name => $value) {
            $params .= pack('NN', strlen($name) | 1 << 31, strlen($value) | 1 << 31) . $name . $value;
        }
        // A worker that is killed meanwhile shows as an incomplete response.
        @fwrite($this->connection, self::record(self::BEGIN_REQUEST, pack('nx6', self::RESPONDER))
            . self::record(self::PARAMS, $params) . self::record(self::PARAMS, '') . self::record(self::STDIN, ''));
        stream_set_blocking($this->connection, false);
    }

    /**
     * Waits until at least one of the requests has its response, and returns those that have, by their keys.
     *
     * @param array<self> $requests
     * @return array<Response>
     */
    public static function waitForAny(array $requests, float $seconds = Wait::SECONDS): array
    {
        $deadline = hrtime(true) + $seconds * 1e9;
        while (!$responses = array_filter(array_map(static fn (self $each): ?Response => $each->response, $requests))) {
            if (hrtime(true) > $deadline) {
                throw new RuntimeException("waited $seconds s for a response");
            }
            $readable = array_map(static fn (self $each): mixed => $each->connection, $requests);
            $none = null;
            @stream_select($readable, $none, $none, 1);
            foreach (array_keys($readable) as $key) {
                $requests[$key]->receive();
            }
        }
        return $responses;
    }

    public function response(float $seconds = Wait::SECONDS): Response
    {
        return self::waitForAny([$this], $seconds)[0];
    }

    /** Does not wait. */
    public function isAnswered(): bool
    {
        if ($this->response === null) {
            $this->receive();
        }
        return $this->response !== null;
    }

    private function receive(): void
    {
        $this->unparsed .= @stream_get_contents($this->connection);
        while (strlen($this->unparsed) >= self::HEADER_BYTES) {
            $header = unpack('x/Ctype/x2/nlength/Cpadding', $this->unparsed);
            $end = self::HEADER_BYTES + $header['length'] + $header['padding'];
            if (strlen($this->unparsed) < $end) {
                break;
            }
            $this->received[$header['type']] ??= '';
            $this->received[$header['type']] .= substr($this->unparsed, self::HEADER_BYTES, $header['length']);
            $this->unparsed = substr($this->unparsed, $end);
        }
        $complete = isset($this->received[self::END_REQUEST]);
        if ($complete || feof($this->connection)) {
            fclose($this->connection);
            $this->response = new Response($this->received[self::STDOUT], $this->received[self::STDERR], $complete);
        }
    }

    private static function record(int $type, string $content): string
    {
        return pack('CCnnxx', 1, $type, 1, strlen($content)) . $content;
    }
}
