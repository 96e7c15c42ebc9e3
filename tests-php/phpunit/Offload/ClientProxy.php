<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

/** Passes every call on, as the lazy clients and connection pools of frameworks do. */
class ClientProxy
{
    public array $calls = [];

    public function __construct(protected object $client)
    {
    }

    public function __call(string $method, array $arguments): mixed
    {
        $this->calls[] = $method;
        return $this->client->$method(...$arguments);
    }
}
