--TEST--
Objects and resources throw at any depth, from every write, and the old value remains
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Exception\InvalidArgumentException;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

enum Suit
{
    case Hearts;
}

$closed = fopen('php://memory', 'r');
fclose($closed);
$writes = [
    fn ($value) => LightCache::set('key', $value),
    fn ($value) => LightCache::add('absent', $value),
    fn ($value) => LightCache::update('key', $value),
    fn ($value) => LightCache::compareAndSwap('key', 'old', $value),
];
LightCache::set('key', 'old');
$refused = 0;
foreach ([new stdClass(), fn () => 1, Suit::Hearts, fopen('php://memory', 'r'), $closed] as $bad) {
    foreach ([$bad, [$bad], ['a' => 1, 'b' => [[&$bad]]]] as $value) {
        foreach ($writes as $write) {
            try {
                $write($value);
            } catch (InvalidArgumentException $error) {
                $refused += preg_match('/object|resource|stdClass|Closure|Suit/i', $error->getMessage());
            }
        }
    }
}
Show::values($refused, LightCache::getAll());
?>
--EXPECT--
60 {"key":"old"}
