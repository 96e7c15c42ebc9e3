--TEST--
Property hooks and lazy objects come back as from unserialize(serialize())
--SKIPIF--
<?php

PHP_VERSION_ID >= 80400 || exit('skip needs PHP 8.4');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Hooked {
        public static int $calls = 0;
        public int $backed = 1 { get { self::$calls++; return $this->backed * 2; } set { self::$calls++; $this->backed = $value + 1; } }
        public int $virtual { get => self::$calls++; }
        public private(set) string $last = 'last';
    }
    class Entity { public function __construct(public int $id = 7, public array $tags = ['a']) {} }
    PHP);
$class = new ReflectionClass(Entity::class);
$makers = [
    'property hooks' => function (): Hooked {
        $object = new Hooked();
        $object->backed = 5;
        return $object;
    },
    'a ghost' => fn () => $class->newLazyGhost(fn (Entity $entity) => $entity->__construct(1)),
    'a ghost that stays lazy' => fn () => $class->newLazyGhost(fn (Entity $entity) => $entity->__construct(2), ReflectionClass::SKIP_INITIALIZATION_ON_SERIALIZE),
    'a proxy' => fn () => $class->newLazyProxy(fn () => new Entity(3)),
    'an initialized proxy' => function () use ($class): Entity {
        $proxy = $class->newLazyProxy(fn () => new Entity(4));
        $class->initializeLazyObject($proxy);
        return $proxy;
    },
    'an initialized ghost' => fn () => $class->initializeLazyObject($class->newLazyGhost(fn (Entity $entity) => $entity->__construct(5))),
];
$cache = new SimpleCache();
foreach ($makers as $name => $make) {
    [$value, $expected] = [[$make()], serialize(unserialize(serialize([$make()])))];
    Hooked::$calls = 0;
    $isStored = $cache->set('k', $value);
    $texts = array_map(serialize(...), Hot::coldAndHot($cache->get(...), 'k'));
    Show::fact($name, $isStored, $texts === ['cold' => $expected, 'hot' => $expected], Hooked::$calls);
}
?>
--EXPECT--
property hooks: true true 0
a ghost: true true 0
a ghost that stays lazy: true true 0
a proxy: true true 0
an initialized proxy: true true 0
an initialized ghost: true true 0
