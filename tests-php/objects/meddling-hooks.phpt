--TEST--
Seeded graphs whose hooks change what is being written come back as from unserialize(serialize())
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Seeded;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

class Node
{
    public static array $all;
    public static array $shared;
    public mixed $note = 0;
    public array $links = [];

    public function __construct(public int $id, public int $victim, public int $deed)
    {
    }

    protected function meddle(): void
    {
        $victim = self::$all[$this->victim];
        match ($this->deed) {
            0 => $victim->note = "changed by $this->id",
            1 => $victim->links = [],
            2 => $victim->links['added'] = [$this->id => str_repeat('x', 300)],
            3 => self::$shared[$this->id % 3] = "replaced by $this->id",
            4 => $victim->note = new ArrayObject([$this->id]),
            5 => null,
        };
    }
}

class Sleeping extends Node
{
    public function __sleep(): array
    {
        $this->meddle();
        return ['id', 'note', 'links'];
    }
}

class Packing extends Node
{
    public function __serialize(): array
    {
        $this->meddle();
        return [$this->id, $this->note, $this->links];
    }

    public function __unserialize(array $data): void
    {
        [$this->id, $this->note, $this->links] = $data;
    }
}

$make = function (int $seed): array {
    $random = new Seeded($seed);
    Node::$shared = ['a', ['b'], 'c'];
    $class = fn () => $random->pick([Sleeping::class, Packing::class]);
    Node::$all = array_map(fn (int $id) => new ($class())($id, $random->int(0, 7), $random->int(0, 5)), range(0, 7));
    foreach (Node::$all as $node) {
        for ($left = $random->int(0, 3); $left > 0; $left--) {
            $other = $random->pick(Node::$all);
            match ($random->int(0, 4)) {
                0 => $node->links[] = $other,
                1 => $node->links[] = &Node::$shared[$random->int(0, 2)],
                2 => $node->links[] = new ArrayObject([$other, 'text']),
                3 => $node->links[] = SplFixedArray::fromArray([$other]),
                4 => $node->links[] = ['deep' => [$other]],
            };
        }
    }
    return [Node::$all[0], Node::$all[1], Node::$all[2]];
};
$plain = fn (mixed $value): string => print_r($value, true);
$cache = new SimpleCache();
$changed = 0;
foreach (range(1, Stress::size(short: 1000, long: 50_000)) as $seed) {
    $expected = $plain(unserialize(serialize($control = $make($seed))));
    $changed += (int) ($expected !== $plain(unserialize(serialize($control))));
    $cache->set('k', $make($seed)) && $plain($cache->get('k')) === $expected || print "seed $seed\n";
}
Show::fact('the order of the hooks mattered', $changed > 100);
?>
--EXPECT--
the order of the hooks mattered: true
