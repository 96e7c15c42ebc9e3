<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Predis\Client;
use RedisCluster;

/** A Redis Cluster of three masters on loopback. Needs the extensions igbinary and redis, in that order. */
final class RedisClusterServers
{
    private const OPTIONS = ['--cluster-enabled', 'yes', '--cluster-announce-ip', '127.0.0.1'];
    private const SLOT_RANGES = [[0, 5460], [5461, 10922], [10923, 16383]];

    /** @var list<RedisNode> */
    public readonly array $nodes;

    public function __construct()
    {
        $nodes = $busPorts = [];
        foreach (self::SLOT_RANGES as $index => [$first, $last]) {
            $busPort = (string) Loopback::freePort();
            $node = new RedisNode('--cluster-port', $busPort, ...self::OPTIONS);
            $client = $node->phpredis();
            $client->rawCommand('CLUSTER', 'SET-CONFIG-EPOCH', $index + 1);
            $client->rawCommand('CLUSTER', 'ADDSLOTSRANGE', $first, $last);
            foreach ($nodes as $earlier => $other) {
                $client->rawCommand('CLUSTER', 'MEET', '127.0.0.1', $other->port, $busPorts[$earlier]);
            }
            [$nodes[], $busPorts[]] = [$node, $busPort];
        }
        $this->nodes = $nodes;
        foreach ($nodes as $node) {
            $client = $node->phpredis();
            Wait::until(fn (): bool => str_contains($client->rawCommand('CLUSTER', 'INFO'), 'state:ok'), 'the cluster');
        }
    }

    public function phpredis(): RedisCluster
    {
        return new RedisCluster(null, array_column($this->nodes, 'address'));
    }

    /** @param array<string, mixed> $options */
    public function predis(array $options = []): Client
    {
        require_once 'Predis/autoload.php';
        $addresses = array_map(static fn (RedisNode $node): string => "tcp://$node->address", $this->nodes);
        return new Client($addresses, ['cluster' => 'redis'] + $options);
    }
}
