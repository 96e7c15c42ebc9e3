--TEST--
preview() shows the start of any value as text, and builds no object
--INI--
zm_cache.memory=256M
memory_limit=-1
--FILE--
<?php

declare(strict_types=1);

namespace App;

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache('app');
// Only the child knows these classes.
(new Fork(function () use ($cache): void {
    enum Suit
    {
        case Hearts;
    }
    class User
    {
        public function __construct(public Suit $suit, protected float $score, private array $tags)
        {
        }
    }
    $user = new User(Suit::Hearts, 1.5, ['a"b', true, null]);
    $linked = ['count' => 1, 'none' => []];
    $linked['again'] = &$linked['count'];
    $repeated = [str_repeat('x', 1000)];
    for ($i = 0; $i < 15; $i++) {
        $repeated = [$repeated, $repeated];
    }
    $long = [str_repeat('é', 10 << 20), &$i, &$i];
    $cache->setMultiple([
        'int' => -7, 'float' => -INF, 'null' => null, 'bytes' => "é\0\n\xff\\\u{202e}", 'array' => ['a' => [1.0], 7 => false],
        'objects' => [$user, $user], 'linked' => $linked, 'long string' => $long[0], 'long serialized' => $long,
        'long array' => range(1, 1 << 20), 'repeated' => $repeated, 'repeated in an object' => (object) $repeated,
        'many objects' => array_map(fn () => clone $user, range(1, 2000)), 'huge array' => [str_repeat('x', 65 << 20)],
        'deep' => array_reduce(range(1, 1000), fn ($inner) => [$inner], []),
    ]) || exit('not stored');
}))->result();
spl_autoload_register(fn (string $class) => print("loading $class\n"));
class_exists(Show::class);
ini_set('memory_limit', '8M');

foreach (['int', 'float', 'null', 'bytes', 'array', 'objects', 'linked'] as $key) {
    $preview = Status::preview('pools', $key, 'app');
    echo $preview['type'], ': ', $preview['text'], $preview['truncated'] ? '...' : '', "\n";
}
foreach (['long string', 'long serialized', 'long array', 'repeated', 'many objects', 'deep', 'repeated in an object', 'huge array'] as $key) {
    ['type' => $type, 'text' => $text, 'truncated' => $truncated] = Status::preview('pools', $key, 'app');
    Show::values($key, $type, $truncated, strlen($text) <= 16384 && preg_match('//u', $text), strlen($text) > 1000);
}
Show::values(Status::preview('pools', 'int'), Status::preview('pools', 'int', 'app'), Status::get()['hits'], Status::get()['misses']);
?>
--EXPECT--
int: -7
float: -INF
null: null
string: "é\u{0}\n\xFF\\\u{202e}"
array: [
  "a" => [
    0 => 1.0
  ]
  7 => false
]
objects: [
  0 => App\User {
    suit: enum App\Suit:Hearts
    score: 1.5
    tags: [
      0 => "a\"b"
      1 => true
      2 => null
    ]
  }
  1 => (the same as an earlier value)
]
objects: [
  "count" => 1
  "none" => []
  "again" => (the same as an earlier value)
]
"long string" "string" true true true
"long serialized" "objects" true true true
"long array" "array" true true true
"repeated" "array" true true true
"many objects" "objects" true true true
"deep" "array" true true true
"repeated in an object" "objects" true true true
"huge array" "array" true true false
null {"key":"int","namespace":"app","expires":null,"memory":48,"type":"int","text":"-7","truncated":false} 0 0
