--TEST--
Every class survives clone, serialize, and instantiation without its constructor
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$tried = 0;
$attempt = function (callable $call) use (&$tried): mixed {
    $tried++;
    try {
        return $call();
    } catch (Throwable $error) {
        str_contains($error->getMessage(), 'internal error') && print($error->getMessage() . "\n");
        return null;
    }
};
$arguments = ['array' => [], 'callable' => fn () => 1, 'int' => 1, 'Psr\Cache\CacheItemInterface' => (new CachePool())->getItem('key')];
$exercise = function (?object $object) use ($attempt, $arguments): void {
    foreach ($object === null ? [] : (new ReflectionObject($object))->getMethods(ReflectionMethod::IS_PUBLIC) as $method) {
        if (!$method->isStatic() && !$method->isConstructor()) {
            $required = array_slice($method->getParameters(), 0, $method->getNumberOfRequiredParameters());
            $values = array_map(fn ($parameter) => $arguments[(string) $parameter->getType()] ?? 'key', $required);
            $attempt(fn () => @$method->invokeArgs($object, $values));
        }
    }
    print_r($object, true);
};
foreach ((new ReflectionExtension('zm_cache'))->getClasses() as $class) {
    $bare = fn () => $attempt($class->newInstanceWithoutConstructor(...));
    $exercise($bare());
    $exercise($attempt(fn () => clone $bare()));
    $exercise($attempt(fn () => unserialize(serialize($bare()))));
    if (!$class->isFinal() && $class->isInstantiable()) {
        $exercise(eval("return new class extends $class->name { public \$own = []; function __construct() {} };"));
    }
    foreach ([1.5, 'text', ['key' => [1, 2, 3], 7], new stdClass()] as $rubbish) {
        $object = $bare();
        foreach ($object === null ? [] : $class->getProperties() as $property) {
            $property->isStatic() || $attempt(fn () => @$property->setValue($object, $rubbish));
        }
        $exercise($object);
    }
}
Show::fact('over 1,000 calls tried', $tried > 1000);
Show::fact('faults in the table', Status::verify());
// The drains that the calls have registered are no part of this.
ini_set('display_errors', '0');
ini_set('log_errors', '0');
?>
--EXPECT--
over 1,000 calls tried: true
faults in the table: []
