<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Aol\Offload\Cache\OffloadCacheShared;
use Aol\Offload\OffloadManagerCache;
use ArrayObject;
use DateInterval;
use DateTime;
use DateTimeImmutable;
use DateTimeInterface;
use DateTimeZone;
use Random\Engine\Mt19937;
use Random\Randomizer;
use ReflectionProperty;
use RuntimeException;
use SplDoublyLinkedList;
use SplFixedArray;
use SplObjectStorage;
use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Objects\Base;
use ZM\Cache\Test\Objects\Calls;

/** Seeded graphs of objects, and the check that the cache treats them as PHP's serializer does. */
final class RandomObjects
{
    private const ZONES = [
        'UTC', 'Europe/Berlin', 'Europe/Dublin', 'Australia/Lord_Howe', '+05:45', '-00:30', 'EDT', 'Z', 'CET',
    ];
    /** Half an hour before Europe's clocks went back in 2026. */
    private const BEFORE_A_CHANGE = 1_792_888_200;

    private Randomizer $random;
    /** @var list<object> */
    private array $made = [];
    /** @var list<DateTimeInterface> */
    private array $dates = [];
    /** @var list<mixed> */
    private array $aliased = [];
    /** One graph in five may have classes that only the serializer can store, and two in five PHP references. */
    private bool $isAwkward;
    private bool $hasReferences;

    private function __construct(int $seed)
    {
        $this->random = new Randomizer(new Mt19937($seed));
        $this->isAwkward = $seed % 5 === 0;
        $this->hasReferences = $seed % 5 < 2;
    }

    /** @return list<string> What differs. */
    public static function check(int $seed): array
    {
        // PHP deprecates `Serializable`.
        @require_once __DIR__ . '/ObjectSamples.php';
        $maker = new self($seed);
        $value = $seed % 2 ? $maker->object(4) : [$maker->value(4), $maker->object(3), $maker->value(4)];
        [$cache, $pool] = [new SimpleCache('objects'), new CachePool('objects')];
        $observe = static fn (callable $work): array => [Calls::take(), $work(), Calls::take()];

        [, $text, $writing] = $observe(static fn () => serialize($value));
        [, $expected, $reading] = $observe(static fn () => unserialize($text));
        $description = self::describe($expected);
        [, $stored, $calls] = $observe(static fn () => $cache->set('k', $value));
        $same = ['hooks of the write' => [$stored, $calls] === [true, $writing]];
        // The first read is cold, one of the next makes the hot form, and the last finds that.
        for ($read = 0; $read < Hot::READS; $read++) {
            [, $got, $calls] = $observe(static fn () => $cache->get('k'));
            $same["hooks of read $read"] = $calls === $reading;
            $same["read $read"] = self::describe($got) === $description;
        }
        $pool->saveDeferred($pool->getItem('deferred')->set($value));
        $same['deferred'] = self::describe($pool->getItem('deferred')->get()) === $description;
        $same['committed'] = $pool->commit() && self::describe($cache->get('deferred')) === $description;

        $strings = new OffloadCacheShared();
        (new OffloadManagerCache($strings))->set('k', $value, 60, 60);
        $entry = $strings->get('k');
        $same['as text'] = $entry === serialize([$value, unserialize($entry)[1]]);
        return array_keys($same, false, true);
    }

    /** Tells apart all that a program could: types, order, identity, references, hidden state, and the next int key. */
    private static function describe(mixed $value): string
    {
        [$seen, $pending, $notes] = [new SplObjectStorage(), [$value], []];
        while ($pending && count($notes) < 2000) {
            $each = array_pop($pending);
            if (is_array($each)) {
                array_push($pending, ...array_values($each));
                $each[] = null;
                $notes[] = array_key_last($each);
            } elseif (is_object($each) && !isset($seen[$each])) {
                $seen[$each] = true;
                array_push($pending, ...array_values($properties = get_mangled_object_vars($each)));
                $notes[] = array_keys($properties);
                if ($each instanceof DateTimeInterface) {
                    $later = DateTimeImmutable::createFromInterface($each)->modify('+1 month 30 minutes');
                    $between = $each->diff($later)->format('%R%m %d %h %i %f');
                    $notes[] = [$each->format('U.u c I T e'), $later->format('U.u c'), $between];
                }
            }
        }
        return serialize([$value, $notes]);
    }

    private function value(int $depth): mixed
    {
        return match ($this->random->getInt(0, $depth > 0 ? 11 : 5)) {
            0 => $this->pick([null, true, false, 0, -7, PHP_INT_MAX, 0.1, -0.0, INF, 1e300]),
            1 => str_repeat($this->random->getBytes(3), $this->pick([0, 1, 4, 200])),
            2 => $this->pick([Objects\Suit::Hearts, Objects\Suit::Spades, Objects\Pure::Only]),
            3 => $this->date(),
            4 => $this->pick([[], [1, 2], ['a' => ['b' => 'c']], [-5 => 1], [3 => 'x', 1 => 'y']]),
            // An array that contains itself by way of an object trips PHP's serializer, so only objects come twice.
            5 => $this->made ? $this->pick($this->made) : null,
            6, 7 => $this->array($depth - 1),
            default => $this->object($depth - 1),
        };
    }

    /** @return array<mixed> */
    private function array(int $depth): array
    {
        $array = [];
        for ($count = $this->random->getInt(0, 5); $count > 0; $count--) {
            match ($this->random->getInt(0, 9)) {
                0, 1 => $array['key' . $count] = $this->value($depth),
                2 => $array[$this->random->getInt(-9, 30)] = $this->value($depth),
                3 => $array = array_diff_key($array, [0 => true]),
                4, 5 => $this->hasReferences && $array["alias$count"] = &$this->alias($depth),
                default => $array[] = $this->value($depth),
            };
        }
        $array[99] = 'removed';
        unset($array[99]);
        return $this->random->getInt(0, 1) ? $array : array_values($array);
    }

    private function &alias(int $depth): mixed
    {
        if (!$this->aliased || $this->random->getInt(0, 2) === 0) {
            $value = $this->value($depth);
            $this->aliased[] = $value;
        }
        return $this->aliased[$this->random->getInt(0, count($this->aliased) - 1)];
    }

    private function object(int $depth): object
    {
        $id = count($this->made);
        $object = $this->made[] = match ($this->random->getInt(0, 17)) {
            0, 1, 2 => new Base($id),
            3, 4 => new Objects\Derived($id),
            5, 6 => new Objects\Sleeper($id),
            7, 8 => new Objects\Packer($id),
            9 => $this->isAwkward
                ? $this->pick([new Objects\OnlyPacks($id), new Objects\OnlyUnpacks(), new Objects\OldStyle()])
                : new Base($id),
            10 => $this->pick([new ArrayObject(), new Objects\OwnList(), new SplDoublyLinkedList()]),
            11 => $this->pick([new SplObjectStorage(), new SplFixedArray(2)]),
            12 => $this->pick([
                new DateTimeZone('Asia/Tokyo'),
                new DateInterval('P1DT2H'),
                new Objects\OwnDate('2026-03-04'),
            ]),
            13 => new RuntimeException('message', $id),
            default => (object) [],
        };
        $this->fill($object, fn (): mixed => $this->value($depth));
        return $object;
    }

    private function fill(object $object, callable $next): void
    {
        if ($object instanceof Base) {
            $object->put($next(), $next());
            $typed = $next();
            $object->typed = $typed instanceof Base ? $typed : null;
            match ($this->random->getInt(0, 3)) {
                0 => $object->float = 3,
                1 => $this->hasReferences ? $object->open = &$this->alias(1) : $object->open = $next(),
                2 => (function (): void {
                    unset($this->open);
                })->call($object),
                3 => ($object instanceof Objects\Derived || $object instanceof Objects\Sleeper)
                    && $object->extra = $next(),
            };
        } elseif ($object instanceof SplObjectStorage) {
            $object[(object) []] = $next();
        } elseif ($object instanceof SplFixedArray) {
            $object[1] = $next();
        } elseif ($object instanceof \ArrayAccess) {
            $object[] = $next();
        } elseif ($object instanceof RuntimeException) {
            (new ReflectionProperty(\Exception::class, 'trace'))->setValue($object, []);
        } elseif ($object instanceof \stdClass) {
            for ($count = $this->random->getInt(0, 12); $count > 0; $count -= 3) {
                $object->{$this->pick(['name', '7', '', "p$count"])} = $next();
            }
        } elseif ($object instanceof Objects\OldStyle) {
            // What its payload shares with the rest is not there yet when the payload is read.
            $object->open = [$this->date()->format('c'), new Base(-1)];
        } elseif ($object instanceof Objects\OnlyUnpacks) {
            $object->open = $next();
        }
    }

    private function date(): DateTimeInterface
    {
        if ($this->dates && $this->random->getInt(0, 5) === 0) {
            return $this->pick($this->dates);
        }
        $timestamp = match ($this->random->getInt(0, 3)) {
            0 => self::BEFORE_A_CHANGE + 1800 * $this->random->getInt(-3, 5),
            1 => $this->random->getInt(-80_000_000_000, 300_000_000_000),
            default => $this->random->getInt(0, 2_500_000_000),
        };
        $class = $this->pick([DateTime::class, DateTimeImmutable::class]);
        $date = new $class("@$timestamp." . $this->pick(['0', '000001', '5']));
        // Only so does a name that is also an abbreviation become a place. Newer systems have no such name.
        static $name = null;
        $name ??= in_array('CET', timezone_identifiers_list(DateTimeZone::ALL_WITH_BC), true) ? 'CET' : 'Europe/Paris';
        $place = DateTime::__set_state(['date' => '2026-01-01 00:00:00', 'timezone_type' => 3, 'timezone' => $name]);
        $zone = $this->random->getInt(0, 9) ? new DateTimeZone($this->pick(self::ZONES)) : $place->getTimezone();
        return $this->dates[] = $date->setTimezone($zone);
    }

    /** @param list<mixed> $choices */
    private function pick(array $choices): mixed
    {
        return $choices[$this->random->getInt(0, count($choices) - 1)];
    }
}
