--TEST--
An edit from the command line shows at once in cached pages, and leaves the others cached
--CONFLICTS--
drupal
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Drupal::skipUnlessGiven();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Drupal;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$site = new Drupal(Drupal::manualIni(), Drupal::manualSettings());
$session = $site->logIn();
$word = 'Edited' . bin2hex(random_bytes(4));
$shows = fn (array $cookies): bool => str_contains($site->get(Drupal::RECIPE, $cookies)->text(), $word);
$site->get('/en/user/password');
echo 'shown to a visitor and to the administrator; page cache: ';
Show::values($shows([]), $shows($session), $site->pageCache(Drupal::RECIPE));

$site->drush(['php:eval', <<<PHP
    \$node = Drupal\\node\\Entity\\Node::load((int) basename(Drupal::service('path_alias.manager')->getPathByAlias('/recipes/deep-mediterranean-quiche', 'en')));
    \$node->field_recipe_instruction->value = '$word';
    \$node->save();
    PHP])->output();
echo 'after the edit, and another page: ';
Show::values($shows([]), $shows($session), $site->pageCache(Drupal::RECIPE), $site->pageCache('/en/user/password'));
?>
--EXPECT--
shown to a visitor and to the administrator; page cache: false false "HIT"
after the edit, and another page: true true "HIT" "HIT"
