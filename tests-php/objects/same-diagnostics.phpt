--TEST--
Storing and reading an object raises what this PHP's serialize() and unserialize() raise, and gives what they give
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;

require __DIR__ . '/../support/autoload.php';

$raised = [];
set_error_handler(function (int $level, string $message) use (&$raised): void {
    // Without the name of the function that was running.
    $raised[] = [$level, preg_replace('/^[\w\\\\:]+\(\): /', '', $message)];
});
$bodies = [
    'sleep' => 'public $a = 1, $b = 2; function __sleep() { return ["a"]; }',
    'wakeup' => 'public $a = 1; function __wakeup() { $this->a++; }',
    'both pairs' => 'public $a = 1; function __sleep() { return []; } function __wakeup() { $this->a = 0; }
        function __serialize() { return [5]; } function __unserialize($data) { $this->a = $data[0]; }',
    'only __serialize' => 'public $a = 1; function __serialize() { return ["a" => 2, "undeclared" => 3]; }',
    'missing name' => 'function __sleep() { return ["absent"]; }',
    'repeated name' => 'public $a = 1; function __sleep() { return ["a", "a"]; }',
    'uninitialized' => 'public int $a; function __sleep() { return ["a"]; }',
    'deprecated hook' => 'public $a = 1; #[Deprecated] function __wakeup() {}',
    'readonly' => 'public readonly array $a; function __construct() { $this->a = [NAN, -0.0]; }',
];
$cache = new SimpleCache();
$same = 0;
foreach (array_values($bodies) as $number => $body) {
    $object = eval("class Sample$number { $body } return new Sample$number();");
    $observe = function (callable $roundTrip) use (&$raised): string {
        $raised = [];
        $result = print_r($roundTrip(), true);
        return json_encode([$result, $raised]);
    };
    $expected = $observe(fn () => unserialize(serialize([$object])));
    $actual = $observe(fn () => $cache->set('key', [$object]) ? $cache->get('key') : 'refused');
    $hot = $observe(function () use ($cache, $object, &$raised): mixed {
        $cache->set('key', [$object]);
        $ofTheWrite = $raised;
        Hot::read($cache->get(...), 'key');
        $raised = $ofTheWrite;
        return $cache->get('key');
    });
    [$actual, $hot] === [$expected, $expected] ? $same++ : print array_keys($bodies)[$number] . ":\n$expected\n$actual\n$hot\n";
}
echo $same, "\n";
?>
--EXPECT--
9
