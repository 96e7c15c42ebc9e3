--TEST--
No method crashes on an object that was never constructed, or has rubbish in its properties
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Cache\OffloadCacheTiered;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
$client = new OffloadCacheMemory();
$sample = fn (ReflectionParameter $parameter) => match ((string) $parameter->getType()) {
    'callable' => fn () => 1,
    'array' => ['k'],
    'Aol\Offload\Cache\OffloadCacheInterface', '?Aol\Offload\Cache\OffloadCacheInterface' => $client,
    'Aol\Offload\Encoders\OffloadEncoderInterface' => $standard,
    default => match ($parameter->name) {
        'write', 'client', 'near', 'far' => $client,
        'encryption_key_id' => 0,
        'string' => '0:ciphertext',
        'token' => str_repeat('0', 32) . ':k',
        default => 1,
    },
};
$call = function (object $object, ReflectionMethod $method) use ($sample): void {
    try {
        $arguments = array_map($sample, array_slice($method->getParameters(), 0, $method->getNumberOfRequiredParameters()));
        $method->invokeArgs($method->isStatic() ? null : $object, $arguments);
    } catch (Throwable $thrown) {
        str_contains($thrown->getMessage(), 'internal error') && print "$method->class::$method->name: $thrown\n";
    }
};

$tried = 0;
foreach (array_filter((new ReflectionExtension('zm_cache'))->getClassNames(), fn ($name) => str_contains($name, 'Offload')) as $name) {
    $class = new ReflectionClass($name);
    if (!$class->isInstantiable() || $class->isSubclassOf(Throwable::class)) {
        continue;
    }
    $tried++;
    // Those that register a shutdown function would throw from there.
    $isTried = fn ($method) => !$method->isConstructor() && $method->name !== 'drainOnShutdown' && [$class->getShortName(), $method->name] !== ['OffloadShutdown', '__invoke'];
    $properties = [...$class->getProperties(), ...($class->getParentClass() ?: null)?->getProperties() ?? []];
    foreach (array_filter($class->getMethods(), $isTried) as $method) {
        $call($class->newInstanceWithoutConstructor(), $method);
        foreach ($properties as $property) {
            // From 8.5 on, PHP warns whenever it converts NAN.
            foreach ([null, true, -1, PHP_VERSION_ID < 80500 ? NAN : INF, 'text', [[1, [2]], 'k' => 3], new stdClass(), STDIN, 'itself'] as $rubbish) {
                $object = $class->newInstanceWithoutConstructor();
                $class->getConstructor() && $call($object, $class->getConstructor());
                $property->setValue($object, $rubbish === 'itself' ? $object : $rubbish);
                $call($object, $method);
                $call(clone $object, $method);
            }
        }
    }
}
Show::fact('classes tried', $tried);

$skipping = new class extends OffloadManager {
    public function __construct()
    {
        unset($this->tasks);
    }
};
Show::attempt('no constructor', fn () => $skipping->fetch('k', fn () => 1));
Show::fact('its queue', [$skipping->hasWork(), $skipping->drain()]);

$name = OffloadCacheTiered::class;
$crafted = unserialize(sprintf('O:%d:"%s":2:{s:4:"near";R:1;s:3:"far";r:1;}', strlen($name), $name));
Show::attempt('a cache inside itself', fn () => $crafted->get('k'));
?>
--EXPECT--
classes tried: 22
no constructor: Error: Aol\Offload\OffloadManager@anonymous is not initialized: its parent constructor was not called, or its state was overwritten
its queue: [false,[]]
a cache inside itself: Error: Aol\Offload\Cache\OffloadCacheTiered wraps itself
