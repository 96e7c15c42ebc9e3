<?php

// phpcs:disable PSR1.Classes.ClassDeclaration.MultipleClasses -- They are of use only together.

declare(strict_types=1);

namespace ZM\Cache\Test\Objects;

use AllowDynamicProperties;
use ArrayObject;
use DateTimeImmutable;
use Serializable;

/** What the hooks of these classes have been called for. */
final class Calls
{
    /** @var list<string> */
    public static array $log = [];

    /** @return list<string> */
    public static function take(): array
    {
        return array_splice(self::$log, 0);
    }
}

enum Suit: string
{
    case Hearts = 'H';
    case Spades = 'S';
}

enum Pure
{
    case Only;
}

class Base
{
    public mixed $open = 'default';
    protected mixed $kept = [1, 2];
    private mixed $hidden = 'base';
    public ?Base $typed = null;
    public float $float;

    public function __construct(public readonly int $id)
    {
        Calls::$log[] = 'construct';
    }

    public function __clone()
    {
        Calls::$log[] = 'clone';
    }

    public function put(mixed $kept, mixed $hidden): void
    {
        [$this->kept, $this->hidden] = [$kept, $hidden];
    }
}

#[AllowDynamicProperties]
class Derived extends Base
{
    public mixed $kept = 'redeclared';
    private mixed $hidden = 'derived';

    public function put(mixed $kept, mixed $hidden): void
    {
        parent::put($kept, $this->hidden = $hidden);
    }
}

#[AllowDynamicProperties]
class Sleeper extends Base
{
    private mixed $own = Suit::Hearts;

    /** @return list<string> */
    public function __sleep(): array
    {
        Calls::$log[] = "sleep $this->id";
        return [...isset($this->extra) ? ['extra'] : [], 'own', 'kept', 'float', 'id', 'typed'];
    }

    public function __wakeup(): void
    {
        Calls::$log[] = "wakeup $this->id";
    }

    public function put(mixed $kept, mixed $hidden): void
    {
        parent::put($kept, $this->own = $hidden);
    }
}

class Packer extends Base
{
    /** @return array<mixed> */
    public function __serialize(): array
    {
        Calls::$log[] = "serialize $this->id";
        return [$this->id, 'kept' => $this->kept, 7 => (object) ['made' => [$this->typed, "text $this->id"]]];
    }

    /** @param array<mixed> $data */
    public function __unserialize(array $data): void
    {
        Calls::$log[] = "unserialize $data[0]";
        parent::__construct($data[0]);
        [$this->kept, $this->open] = [$data['kept'], $data[7]];
    }
}

class OnlyPacks extends Base
{
    /** @return array<string, mixed> */
    public function __serialize(): array
    {
        Calls::$log[] = "serialize $this->id";
        return ['id' => $this->id, 'kept' => $this->kept];
    }
}

class OnlyUnpacks
{
    public mixed $open = null;

    /** @param array<string, mixed> $data */
    public function __unserialize(array $data): void
    {
        Calls::$log[] = 'unserialize';
        $this->open = $data;
    }
}

class OldStyle implements Serializable
{
    public mixed $open = null;

    public function serialize(): string
    {
        Calls::$log[] = 'old serialize';
        return serialize([$this->open]);
    }

    public function unserialize(string $data): void
    {
        Calls::$log[] = 'old unserialize';
        [$this->open] = unserialize($data);
    }
}

class OwnDate extends DateTimeImmutable
{
    public mixed $note = null;
}

class OwnList extends ArrayObject
{
    public mixed $note = null;
}
