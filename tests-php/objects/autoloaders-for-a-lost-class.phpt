--TEST--
apcu_fetch() asks the autoloaders for lost classes as often as unserialize() does
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$text = (new Fork(function (): string {
    eval('class Gone { public $inner; } class Lost {}');
    $value = [new Gone(), new Lost(), new Gone()];
    $value[0]->inner = $value[] = $value[2];
    apcu_store('key', $value);
    return serialize($value);
}))->result();
$asked = [];
spl_autoload_register(function (string $class) use (&$asked): void {
    $asked[] = $class;
});
$observe = function (callable $read) use (&$asked, $text): array {
    $asked = [];
    return ['same' => serialize($read()) === $text, 'asked' => $asked];
};
Show::fact('unserialize()', $observe(fn () => unserialize($text)));
foreach (Hot::coldAndHot($observe, fn () => apcu_fetch('key')) as $heat => $observed) {
    Show::fact($heat, $observed);
}
?>
--EXPECT--
unserialize(): {"same":true,"asked":["Gone","Gone","Lost"]}
cold: {"same":true,"asked":["Gone","Gone","Lost"]}
hot: {"same":true,"asked":["Gone","Gone","Lost"]}
